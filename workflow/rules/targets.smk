import re

PAGES = [str(schedule.output / "index.html"), str(schedule.output / "reproduction.csv")]
STUDY = schedule.output / "{study}"


def for_snakemake_report():
    figures = hooks.figures_to_report(schedule) if command.report else []
    return [report(file, caption, study, labels={"figure": title}) for file, study, title, caption in figures]


def one_of(names):
    return "|".join(map(re.escape, names)) or "(?!)"


def due_marker(step):
    """The input that makes Snakemake rerun a step exactly when its receipt is out of date."""
    return lambda wildcards: (
        hooks.DUE_MARKER if (wildcards.get("study", ""), step) in schedule.due else ancient(hooks.DUE_MARKER)
    )


REPORTED = for_snakemake_report()

# The report's inputs are the studies that were asked for, so every target leads to it, a file's name too.
for target in sorted({*schedule.models, *schedule.catalogue, *command.targets} - {"all", "report"}):

    rule:
        name:
            target
        input:
            PAGES,
            REPORTED,
