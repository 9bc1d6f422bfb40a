"""Fails if the library or the workflow uses a private part of Snakemake, its plugins, Hydra or OmegaConf.

python .ci/check_private_use.py [FILE]...
"""

import re
import sys
import tokenize
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
# All that the rules read from Snakemake's `workflow`. docs/architecture.md says why each is needed.
WORKFLOW_ATTRIBUTES = {"current_basedir", "executor_plugin", "is_main_process", "resource_settings"}
LIBRARY = r"(?:snakemake\w*|hydra|omegaconf)"
IMPORT = re.compile(rf"(?:from|import) {LIBRARY}\b")
PRIVATE_NAME = r"_(?!_)\w+"
OWNERS = ("self", "cls", "os", "sys")


def statements(file: Path) -> Iterator[tuple[int, list[tokenize.TokenInfo]]]:
    """Yield each logical line's number and tokens. Snakemake's files are no Python, but have Python's tokens."""
    skipped = (tokenize.COMMENT, tokenize.NL, tokenize.INDENT, tokenize.DEDENT, tokenize.ENCODING)
    tokens: list[tokenize.TokenInfo] = []
    with file.open("rb") as source:
        for token in tokenize.tokenize(source.readline):
            if token.type == tokenize.NEWLINE and tokens:
                yield tokens[0].start[0], tokens
                tokens = []
            elif token.type not in skipped:
                tokens.append(token)


def faults(file: Path) -> Iterator[str]:
    is_rules = file.suffix != ".py"
    lines = [(number, " ".join(token.string for token in tokens), tokens) for number, tokens in statements(file)]
    uses_library = is_rules or any(IMPORT.match(text) for _, text, _ in lines)
    for number, text, tokens in lines if uses_library else ():
        code = " ".join(token.string for token in tokens if token.type != tokenize.STRING)
        found = [name for owner, name in re.findall(rf"(\S+) \. ({PRIVATE_NAME})", code) if owner not in OWNERS]
        found += re.findall(rf"""(?:get|has)attr \( [^,]+ , ["']({PRIVATE_NAME})""", text)
        found += re.findall(r"\b(setattr(?! \( self ,)|__dict__)\b", code)
        if IMPORT.match(text):
            found += re.findall(rf"(?<= )({PRIVATE_NAME})", code)
        if is_rules:
            # Handing `workflow` itself to the library would hide what is done with it.
            used = re.findall(r"\bworkflow\b(?: \. (\w+))?", code)
            found += [f"workflow.{name}".rstrip(".") for name in used if name not in WORKFLOW_ATTRIBUTES]
            found += re.findall(r"^(workflow(?: \. \w+)+ \S?=) ", code)
        yield from (f"{file}:{number}: uses {name}" for name in dict.fromkeys(found))


if __name__ == "__main__":
    everything = [ROOT / "Snakefile", *ROOT.glob("workflow/**/*.smk"), *ROOT.glob("workflow/**/*.py")]
    files = [Path(name) for name in sys.argv[1:]] or [*everything, *ROOT.glob("src/**/*.py")]
    sys.exit("\n".join(fault for file in files for fault in faults(file)) or None)
