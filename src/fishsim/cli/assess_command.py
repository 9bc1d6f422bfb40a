"""The Click class of `fishsim assess`, which takes its options from the reader's and the methods' settings."""

from functools import cached_property

import click


def _where(_context: click.Context, _option: click.Parameter, given: tuple[str, ...]) -> dict[str, object] | None:
    """Parse COLUMN=VALUE pairs. A column that is named twice may have either value."""
    values: dict[str, list[str]] = {}
    for condition in given:
        column, equals, value = condition.partition("=")
        if not (column and equals) or column[-1] in "!<>" or value.startswith("="):
            raise click.BadParameter(f"'{condition}' is not a column and a value. Write it as species=cod.")
        values.setdefault(column.strip(), []).append(value)
    return {column: wanted if wanted[1:] else wanted[0] for column, wanted in values.items()} or None


def _marks(_context: click.Context, _option: click.Parameter, given: tuple[str, ...]) -> tuple[str, ...] | None:
    return given or None


def _number_or_name(_context: click.Context, _option: click.Parameter, given: str | None) -> float | str | None:
    try:
        return None if given is None else float(given)
    except ValueError:
        return given


class AssessCommand(click.Command):
    def get_params(self, ctx: click.Context) -> list[click.Parameter]:
        *own, help_option = super().get_params(ctx)
        return [*own, *self._settings, help_option]

    @cached_property
    def _settings(self) -> list[click.Parameter]:
        """Return the options, which are built on first use since `fishsim --help` has no need to import them."""
        from fishsim.assessment.methods.registry import AssessmentOptions
        from fishsim.assessment.reading.options import ReadingOptions
        from fishsim.utils.validation import allowed, show

        options: list[click.Parameter] = []
        for name, field in (AssessmentOptions.model_fields | ReadingOptions.model_fields).items():
            flag, kind = [f"--{name.replace('_', '-')}"], allowed(field)
            text = f"{field.description} [default: {show(field.default)}]" if field.default else field.description
            if field.annotation is bool:
                options.append(click.Option(flag, is_flag=True, default=None, help=text))
            elif name == "where":
                options.append(click.Option(flag, multiple=True, metavar="COLUMN=VALUE", callback=_where, help=text))
            elif name == "missing":
                options.append(click.Option(flag, multiple=True, metavar="MARK", callback=_marks, help=text))
            elif name == "natural_mortality":
                options.append(click.Option(flag, metavar="M|ESTIMATOR", callback=_number_or_name, help=text))
            elif kind.startswith("a list"):
                options.append(click.Option(flag, type=float, nargs=2, metavar="LOW HIGH", help=text))
            else:
                number = int if kind.startswith("a whole number") else float if kind.startswith("a number") else str
                options.append(click.Option(flag, type=number, help=text))
        return options
