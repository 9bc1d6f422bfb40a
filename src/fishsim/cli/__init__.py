"""The `fishsim` command. Each subcommand imports what it needs only when it runs, so that --help answers at once."""

import sys
from pathlib import Path
from typing import Any

import click

import fishsim
from fishsim.cli.assess_command import AssessCommand
from fishsim.cli.run_command import RunCommand
from fishsim.errors import FishsimError, InputError


@click.group(context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
@click.version_option(fishsim.__version__, "--version", "-V", prog_name="fishsim")
def command() -> None:
    """Run experiments on fishery and harvest models, each described by one YAML file.

    Exit codes: 0 for success, 1 if a job failed, 2 for bad input, 130 if interrupted.
    """


@command.command(cls=RunCommand)
@click.argument("words", nargs=-1, metavar="[TARGET]... [OVERRIDE]...")
@click.option(
    "--cores", "-c", type=click.IntRange(min=1), help="Jobs at a time on this machine; by default one a core."
)
@click.option("--profile", help="Run on a cluster: slurm, cluster-generic, or a profile's folder.")
@click.option("--dry-run", "-n", is_flag=True, help="Show what would run, and change nothing.")
@click.option("--keep-going", "-k", is_flag=True, help="After a failure, finish the other experiments.")
@click.option("--force", "-f", is_flag=True, help="Run the targets again from the start, even if they are up to date.")
@click.option("--touch", is_flag=True, help="Accept the targets' stored results as up to date, and run nothing.")
@click.option("--unlock", is_flag=True, help="First release the lock that a killed run left.")
@click.option("--verbose", "-v", is_flag=True, help="Show Snakemake's own log in place of the progress bar.")
def run(words: tuple[str, ...], **options: Any) -> None:
    """Bring results up to date.

    A TARGET is an experiment or a model; without one, everything runs. An OVERRIDE is key=value:

    \b
        fishsim run shark_calibration size=smoke
        fishsim run household model.household.harvest_rate=0.05 output_dir=what_if
    """
    from fishsim.cli.running import Options, run_workflow

    sys.exit(run_workflow(*_split(words), Options(**options)))


@command.command(name="list")
def list_() -> None:
    """Show the experiments, assessments and models."""
    from fishsim.cli.describing import show_catalogue

    show_catalogue()


@command.command()
@click.argument("name")
@click.argument("overrides", nargs=-1, metavar="[OVERRIDE]...")
def describe(name: str, overrides: tuple[str, ...]) -> None:
    """Show a model's parameters and outcomes, or an experiment's plan."""
    from fishsim.cli.describing import describe

    describe(name, list(overrides))


@command.command()
@click.argument("name")
@click.option("--model", help="Start from a commented file for this model.")
@click.option("--from", "source", metavar="EXPERIMENT", help="Start from a copy of this experiment.")
@click.option(
    "--from-assessment",
    "assessment",
    type=click.Path(path_type=Path),
    metavar="FOLDER",
    help="Test harvest rules on the stock that `fishsim assess` described in this folder.",
)
def new(name: str, model: str | None, source: str | None, assessment: Path | None) -> None:
    """Start an experiment in config/experiment/NAME.yaml."""
    from fishsim.cli.scaffolding import new_experiment

    if [model, source, assessment].count(None) != 2:
        raise click.UsageError(
            "Give either --model or --from, or else --from-assessment. `fishsim list` shows the choices."
        )
    file = new_experiment(name, model, source, assessment)
    advice = "Check each ASSUMPTION in it, and then" if assessment else "Edit it, or run it as it is"
    click.echo(f"Wrote {file}. {advice}: fishsim run {name}")


@command.command(cls=AssessCommand)
@click.argument("file", type=click.Path(path_type=Path))
@click.option(
    "--output", "-o", type=click.Path(path_type=Path), help="The folder to write; by default results/<file's name>."
)
def assess(file: Path, output: Path | None, **options: Any) -> None:
    """Estimate growth and mortality from lengths in a CSV, TSV or xlsx FILE."""
    from fishsim.cli.assessing import assess_file

    assess_file(file, output, {name: value for name, value in options.items() if value is not None})


@command.command()
@click.argument("folder", type=click.Path(path_type=Path))
@click.argument("names", nargs=-1, metavar="[NAME]...")
@click.option("--format", "kind", type=click.Choice(["pdf", "svg", "png"]), default="pdf", show_default=True)
@click.option("--width", help="A journal's column: single (85 mm), double (180 mm), or millimetres.")
@click.option("--dpi", type=click.IntRange(30, 1200), default=300, show_default=True, help="For PNG and fine maps.")
@click.option(
    "--output",
    "-o",
    type=click.Path(path_type=Path),
    default=".",
    help="A folder, by default this one; or for one figure a file, whose ending gives the format.",
)
def figure(folder: Path, names: tuple[str, ...], output: Path, kind: str, width: str | None, dpi: int) -> None:
    """Draw figures again from the results in FOLDER, without simulating. Without a NAME, all of them.

    \b
        fishsim figure results/shark_strategies over_time --width double --format svg
    """
    from fishsim.cli.exporting import export_figures

    export_figures(folder, names, output, kind, width, dpi)


@command.command()
def schema() -> None:
    """Print the JSON Schema of an experiment's file, for editors."""
    from fishsim.plugins.kinds import Kinds
    from fishsim.schema.editors import json_schema

    click.echo(json_schema(Kinds(Path.cwd())), nl=False)


def _split(words: tuple[str, ...]) -> tuple[list[str], list[str]]:
    overrides = [word for word in words if "=" in word or word.startswith("~")]
    return [word for word in words if word not in overrides], overrides


def main() -> None:
    try:
        command()
    except FishsimError as error:
        click.echo(f"fishsim: error: {error}", err=True)
        sys.exit(2 if isinstance(error, InputError) else 1)
