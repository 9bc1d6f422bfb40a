"""What a scorecard shows."""

from tests import drawn
from tests.figures.toy import AIMS, EXACT, draw


def test_a_scorecard_puts_the_verdicts_in_the_rows_of_their_points(scratch):
    _, picture, axes = draw(scratch, EXACT + AIMS, "kind: scorecard, table: aims")
    cells = {(row, heading.split("\n")[0]): text for (heading, row), text in drawn.cell_texts(axes).items()}
    assert next(iter(drawn.names_along(axes.yaxis).values())) == "X 2 m"
    assert [cells[f"X {x} m", "Enough"] for x in (-3, 1, 2, 3)] == ["✗ -6", "✗ 2", "✓ 4", "✓ 6"]
    assert [cells[f"X {x} m", "Cheap"] for x in (-3, 1, 2, 3)] == ["✗ 9", "✓ 1", "✓ 4", "✗ 9"]
    assert picture.caption.startswith("1 of 4 meet every objective.")
