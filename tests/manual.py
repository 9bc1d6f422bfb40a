"""Follows a page of the manual as a reader would: saves its files, and runs its commands and its Python."""

import os
import re
import shlex
import shutil
import subprocess
import sys
import tomllib
from itertools import pairwise, takewhile
from pathlib import Path

import yaml

import fishsim
from tests.scratch import ROOT, Scratch

BLOCK = re.compile(r"(?:<!-- file: (.+) -->\n)?```(\w+)\n((?s:.*?))```")
EXAMPLE_DATA = ROOT / "config/assessment/example_lengths.csv"
# These make or enter an environment, which .ci/run does: `make`, and a wheel that it installs in a clean one.
SET_UP = ("make", "pip", "source")
# Parts of a larger file, which can only be parsed; and what a command prints.
FRAGMENTS = {"yaml": yaml.safe_load, "toml": tomllib.loads, "json": yaml.safe_load, "text": str}
CHEAPEST_STUDY = "pest_control"
# A whole command within a sentence or a table, and not the mere name of one.
INLINE = re.compile(r"`((?:fishsim \w+|snakemake) [^`]+)`")
PLACEHOLDERS = {"NAME": CHEAPEST_STUDY, "MODEL": "sharks", "FILE": f"results/{CHEAPEST_STUDY}/summary.csv"}
HAS_SLURM = bool(os.environ.get("FISHSIM_FULL_TESTS"))


def blocks(page):
    """Each block's file, if it names one, its language and its text."""
    return BLOCK.findall(page.read_text(encoding="utf-8"))


def steps(page):
    """As `blocks`, with the commands that stand in its text between them."""
    text, found, end = page.read_text(encoding="utf-8"), [], 0
    for block in [*BLOCK.finditer(text), None]:
        for command in INLINE.findall(text[end : block and block.start()]):
            found.append(("", "sh", " ".join(PLACEHOLDERS.get(word, word) for word in command.split())))
        if block:
            found.append(block.groups(""))
            end = block.end()
    return found


def save_files(page, folder):
    for path, _, text in blocks(page):
        if path:
            Scratch(folder).write(path, text)


def follow(page, *, smoke=True, read=steps):
    """Do as the page says, in the working folder. With `smoke`, its commands make only a few runs of each point."""
    shutil.copy(EXAMPLE_DATA, "lengths.csv")
    names = {}
    for path, language, text in read(page):
        if path:
            Scratch(Path.cwd()).write(path, text)
        elif language == "python":
            exec(text, names)
        elif language == "sh":
            for line in text.replace("\\\n", " ").splitlines():
                if (words := shlex.split(line, comments=True)) and words[0] not in SET_UP:
                    run(made_cheap(words) if smoke else words)
        else:
            assert language in FRAGMENTS, f"nothing runs this {language}: name its file in a comment above it"
            FRAGMENTS[language](text)
    for file in sorted(Path("config/experiment").glob("*.yaml")):
        stored = Path("results", file.stem)
        results = fishsim.load_results(stored) if stored.is_dir() else fishsim.run_experiment(file.stem, "size=smoke")
        assert not any("could not be filled in" in note for note in results.notes), file.name


def made_cheap(words):
    if words[:2] == ["fishsim", "run"]:
        words = [word for word in words if not word.startswith("size=")] + ["size=smoke"]
    if words[0] == "snakemake":
        words = [word for word in words if not word.startswith("size=")]
        words += ["size=smoke"] if "--config" in words else ["--config", "size=smoke"]
        if not Path("Snakefile").exists():
            options = list(takewhile(lambda word: word != "--config", words[1:]))
            # With no target it would run every study, as `make` does in .ci/run.
            has_target = any(
                not word.startswith("-") and (before == "-f" or not before.startswith("-"))
                for before, word in pairwise(["", *options])
            )
            words[1:1] = [CHEAPEST_STUDY] * (not has_target) + ["--snakefile", str(ROOT / "Snakefile")]
            words = [str(ROOT / word) if word.startswith("profiles/") else word for word in words]
    return words + ["--dry-run"] * ("--profile" in words and not HAS_SLURM)


def run(words):
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    done = subprocess.run(words, env=os.environ | {"PATH": path}, capture_output=True, text=True, timeout=900)
    assert done.returncode == 0, (shlex.join(words), (done.stdout + done.stderr)[-3000:])
