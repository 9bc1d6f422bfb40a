"""The options with which a user says how to read a length file."""

from typing import Literal

from pydantic import Field

from fishsim.utils.validation import Settings

Wanted = str | int | float | bool | tuple[str | int | float | bool, ...]


class ReadingOptions(Settings):
    """The options for reading a length file. None is needed for a file that can be read in only one way."""

    where: dict[str, Wanted] | None = Field(
        None, description="Keep only the rows that have these values, such as species=cod or year=2020,2021."
    )
    by: str | int | None = Field(None, description="Take each value of this column apart, such as each stock.")
    pool: Literal["month", "quarter", "year"] | None = Field(
        None, description="Add up the samples of each month, quarter or year."
    )
    missing: Wanted | None = Field(None, description="What marks a missing value in any column, such as -9.")
    year: int | None = Field(None, ge=1800, le=2100, description="The year of samples whose dates lack one.")
    length_unit: Literal["cm", "mm", "in"] | None = Field(
        None,
        description="The table's unit of length: cm, mm or in. Lengths that the file gives in another are converted.",
    )
    layout: Literal["fish", "counts", "wide", "transposed", "ragged"] | None = Field(
        None,
        description="How the table is arranged: fish (a row a fish), counts (the same with a count), wide (a row a "
        "bin, a column a sample), transposed (a row a sample) or ragged (a column of raw lengths a sample).",
    )
    date_order: Literal["dmy", "mdy", "ymd", "ydm"] | None = Field(
        None, description="The order of day, month and year in dates such as 01/02/03: dmy, mdy, ymd or ydm."
    )
    decimal: Literal[".", ",", "point", "comma"] | None = Field(
        None, description="The decimal mark: point or comma. The other one then separates thousands."
    )
    bin_width: float | None = Field(
        None,
        ge=1e-6,
        le=1e6,
        description="The width of a length bin, in the table's unit. Raw lengths go into bins that start at 0; a "
        "file's own bins are merged.",
    )
    lengths_are: Literal["measurements", "midpoints", "lower_edges"] | None = Field(
        None, description="What a length in the file stands for: measurements, or the midpoints or lower_edges of bins."
    )
    sheet: str | int | None = Field(None, description="The sheet of a workbook, by name or by number from 1.")
    table: int | None = Field(None, ge=1, description="Which of several tables in a sheet to read, by number from 1.")
    encoding: str | None = Field(None, description="The encoding of a text file, such as utf-8 or cp1251.")
    separator: Literal[",", ";", "|", "\t", "comma", "semicolon", "tab", "space"] | None = Field(
        None, description="What separates cells: comma, semicolon, tab, | or space (any run of spaces and tabs)."
    )
    length_column: str | int | None = Field(None, description="The column of lengths, by heading or by number from 1.")
    date_column: str | int | None = Field(None, description="The column of dates, by heading or by number from 1.")
    count_column: str | int | None = Field(
        None,
        description="The column of counts, by heading or by number from 1. Several, as in males,females, are added.",
    )
    fill_dates: bool = Field(False, description="Give a row with an empty date cell the date of the row above.")
    skip_incomplete: bool = Field(
        False, description="Leave out rows that lack a length, a date or a count, and say how many there were."
    )


def option(name: str, *values: str) -> str:
    """Format an option for a message, as both keyword and flag: 'layout (--layout) to wide or ragged'."""
    choices = f" to {' or '.join(values)}" if values else ""
    return f"{name} (--{name.replace('_', '-')}){choices}"
