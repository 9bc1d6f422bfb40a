"""The Click class of `fishsim run`, which recognises overrides among its arguments."""

import click


class RunCommand(click.Command):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        try:
            return super().parse_args(ctx, args)
        except click.NoSuchOption as error:
            key = error.option_name.lstrip("-").replace("-", "_")
            if key not in ("seed", "size", "output_dir"):
                raise
            raise click.UsageError(f"{key} is an override, not an option. Write it as {key}=VALUE.", ctx) from None
