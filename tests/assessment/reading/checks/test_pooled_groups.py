"""Species, stocks and gears that a table pools."""

import pytest

from tests.assessment.notes import says
from tests.assessment.reading.files import DAYS, LENGTHS, ROW_COUNTS, rows


@pytest.mark.parametrize("names", ["Cod,Haddock", "Gadus morhua,M. merluccius", "Merluza común,Jurel"])
def test_species_that_head_columns_are_warned_of(read, names):
    content = rows(f"length,{names}", "{},{},{}", LENGTHS[:5], ROW_COUNTS[:5], ROW_COUNTS[5:])
    assert says(read(content).warnings, "pooled_groups", "2 species")
    chosen = read(content, count_column=names.split(",")[0])
    assert (chosen.total, chosen.warnings) == (19, ())


def test_columns_of_unlike_fish_are_questioned_and_can_be_chosen(read):
    content = rows("Tulingan,Galunggong", "{},{}", [35, 31, 38, 33, 36], [15, 12, 17, 14, 16])
    assert read(content, layout="ragged").warnings[0].code == "groups_differ_in_length"
    chosen = read(content, layout="ragged", length_column="Galunggong")
    assert (chosen.total, chosen.mid_lengths.max() < 20) == (5, True)


@pytest.mark.parametrize("heading", ["Name", "fish", "catch"])
def test_common_names_are_species_under_any_heading(read, heading):
    table = read(rows(f"date,{heading},length", "{},{},{}", DAYS, ["Red snapper", "hake"] * 5, LENGTHS))
    assert says(table.warnings, "pooled_groups", "2 species")


@pytest.mark.parametrize(
    ("heading", "names", "gap", "is_warned"),
    [
        ("isda", ["Tulingan", "Bisugo"], 20, True),
        ("port", ["Bass Strait", "Cod Bay"], 2, False),
        ("grade", ["small fish", "large fish"], 20, False),
    ],
)
def test_unknown_groups_are_questioned_if_their_sizes_differ(read, heading, names, gap, is_warned):
    lengths = [20 + fish % 7 + gap * (fish % 2) for fish in range(60)]
    assert bool(read(rows(f"{heading},length", "{},{}", names * 30, lengths)).warnings) == is_warned


@pytest.mark.parametrize("heading", ["gear", "caught with"])
def test_a_gear_that_misses_large_fish_is_kept_with_the_table(read, heading):
    content = rows(f"date,{heading},length", "{},{},{}", DAYS, ["Gillnet", "trawl"] * 5, LENGTHS)
    assert read(content).dome_gears == ("Gillnet",)
    assert read(content, where={heading: "trawl"}).dome_gears == ()
