"""`fishsim run`: starts the Snakemake workflow, which does all of the planning, and then shows the answers."""

import json
import os
import signal
import subprocess
import sys
import tempfile
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

import click

from fishsim.cli.run_display import RunDisplay
from fishsim.errors import FishsimError, InputError, suggest
from fishsim.steps.launching.in_process import INTERRUPTED
from fishsim.steps.messages import EVENTS_VARIABLE, REQUEST_KEY, say
from fishsim.store.format import CONTENTS, read_json
from fishsim.store.loading import notes_to_show
from fishsim.utils.locations import shipped_home
from fishsim.utils.wording import counted, joined

_LINES_OF_LOG_SHOWN = 15
_WARNINGS_SHOWN = 3
_POLL_SECONDS = 0.1


@dataclass(frozen=True)
class Options:
    cores: int | None
    profile: str | None
    dry_run: bool
    keep_going: bool
    force: bool
    touch: bool
    unlock: bool
    verbose: bool


def run_workflow(targets: list[str], overrides: list[str], options: Options) -> int:
    """Return the command's exit code."""
    command = _command(targets, overrides, options)
    if options.unlock and not options.dry_run:
        subprocess.run([*command, "--unlock"], capture_output=True, check=False)
    display = RunDisplay(options.dry_run, options.verbose, options.touch)
    code, log = _follow(command, display)
    if code == INTERRUPTED:
        say("interrupted. The same command carries on from here.")
        return code
    if code and display.has_shown_error:
        return 2 if display.input_was_bad else 1
    if code:
        raise _unexplained(display, options, log)
    display.conclude()
    stale = [name for name in display.plan["studies"] if display.current is not None and name not in display.current]
    if stale and options.touch:
        raise FishsimError(f"{joined(stale)}: results are missing, which --touch cannot make.")
    if stale:
        raise FishsimError(f"{joined(stale)}: a file changed after it was read. Run the same command again.")
    if not options.dry_run and not options.verbose:
        _show_answers(display)
    return 0


def _command(targets: list[str], overrides: list[str], options: Options) -> list[str]:
    command = [sys.executable, "-P", "-m", "snakemake", "--snakefile", str(shipped_home() / "Snakefile")]
    if options.profile:
        command += ["--profile", _profile(options.profile)]
        command += ["--local-cores", str(options.cores)] if options.cores else []
    else:
        command += ["--cores", str(options.cores or _cores_available())]
    command += ["--keep-going"] if options.keep_going else []
    command += ["--touch"] if options.touch else []
    command += ["--dry-run"] if options.dry_run else []
    # As JSON, which Snakemake's YAML reader hands on untouched whatever the words hold.
    config = {"overrides": overrides, REQUEST_KEY: {"targets": targets, "force": "yes" if options.force else ""}}
    return [*command, "--config", *(f"{key}={json.dumps(value, ensure_ascii=False)}" for key, value in config.items())]


def _cores_available() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _profile(name: str) -> str:
    """Return the folder of a profile in the project or a shipped one. Any other name is for Snakemake to find."""
    folders = (Path(name), Path("profiles", name), shipped_home() / name, shipped_home() / "profiles" / name)
    return next((str(folder.absolute()) for folder in folders if any(folder.glob("*.yaml"))), name)


def _follow(command: list[str], display: RunDisplay) -> tuple[int, list[str]]:
    """Run Snakemake, and show its events as they come. Return its exit code and the end of its log."""
    with tempfile.TemporaryDirectory(prefix="fishsim-") as folder:
        events_file, log_file = Path(folder, "events"), Path(folder, "log")
        events_file.touch()
        environment = os.environ | {EVENTS_VARIABLE: str(events_file)}
        command = [*command, "--logger", "fishsim", "--logger-fishsim-file", str(events_file)]
        with log_file.open("wb") as log, events_file.open("rb") as events, display:
            stream = None if display.is_verbose else log
            child = subprocess.Popen(command, stdout=stream, stderr=stream, env=environment)
            with _passing_on_interrupts(child, display.is_terminal) as interrupts:
                unread, has_ended = b"", False
                while not has_ended:
                    with suppress(subprocess.TimeoutExpired):
                        has_ended = child.wait(_POLL_SECONDS) is not None
                    *lines, unread = (unread + events.read()).split(b"\n")
                    for line in lines:
                        display.show(json.loads(line))
                    display.count_runs()
        with log_file.open(errors="replace") as text:
            last_lines = deque(filter(str.strip, text), _LINES_OF_LOG_SHOWN)
    return INTERRUPTED if interrupts else min(abs(child.returncode), 1), list(last_lines)


@contextmanager
def _passing_on_interrupts(child: "subprocess.Popen[bytes]", is_terminal: bool) -> Iterator[list[int]]:
    """Leave it to Snakemake to tidy up after a signal. A terminal's Ctrl-C reaches it directly."""
    interrupts: list[int] = []

    def pass_on(number: int, _: object) -> None:
        interrupts.append(number)
        if number != signal.SIGINT or not is_terminal:
            child.send_signal(signal.SIGINT)

    handlers = {number: signal.signal(number, pass_on) for number in (signal.SIGINT, signal.SIGTERM)}
    try:
        yield interrupts
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)


def _unexplained(display: RunDisplay, options: Options, log: list[str]) -> FishsimError:
    if "LockException" in display.exceptions:
        return FishsimError(
            "this folder is locked. If no other run is going, a killed one left the lock: add --unlock."
        )
    words = "Its log ends:\n" + "".join(f"  {line}" for line in log).rstrip() if log else ""
    if options.profile and not display.has_events:
        shipped = [folder.name for folder in (shipped_home() / "profiles").iterdir()]
        hint = f"{suggest(options.profile, shipped)} A folder of your own works too. "
        is_found = _profile(options.profile) != options.profile
        return InputError(f"Snakemake cannot use the profile '{options.profile}'. {'' if is_found else hint}{words}")
    return FishsimError(f"Snakemake failed. {words}")


def _show_answers(display: RunDisplay) -> None:
    output, studies, page = Path(display.plan["output"]), display.plan["studies"], display.plan["page"]
    for name in studies:
        contents = read_json(output / name / CONTENTS)
        click.echo(f"\n{click.style(name, bold=True)}: {contents['question']}")
        notes = notes_to_show(contents)
        leading: list[str] = [*notes.leading]
        if name in display.possibly_stale:
            leading.insert(0, "These results may be stale, as a data file has changed: see above.")
        shown = notes.warnings[: _WARNINGS_SHOWN if len(studies) == 1 else 0]
        lines = [*(f"Warning: {text}" for text in leading), contents["answer"], *(f"Warning: {text}" for text in shown)]
        if others := len(notes.warnings) - len(shown):
            lines.append(f"Its page has {counted(others, 'more warning' if leading or shown else 'warning')}.")
        for text in lines:
            click.echo(click.wrap_text(text, 110, "  ", "  "))
    click.echo(f"\nOpen {page}")
