"""The cells on a page are those of the tables."""

import html
import re


def rows_of_tables(page):
    """Every row of every table, as a mapping of its headings to its cells' text."""

    def cells(row):
        found = re.findall(r"<t[hd]\b[^>]*>(.*?)</t[hd]>", row, flags=re.DOTALL)
        return [html.unescape(re.sub(r"<[^>]*>", "", cell)).strip() for cell in found]

    for table in re.findall(r"<table.*?</table>", page.read_text(), flags=re.DOTALL):
        headings, *rows = map(cells, re.findall(r"<tr.*?</tr>", table, flags=re.DOTALL))
        yield from (dict(zip(headings, row, strict=False)) for row in rows)


def test_true_reads_yes_and_false_reads_no(scratch, tmp_path):
    results = scratch.run("""
        replicates: 4
        cases: {a: {}, b: {set: {x: 2}}}
        analyses: {best: {kind: best_level, outcome: y}}
        default_figures: false
    """)
    ranking = [row for row in rows_of_tables(results.save(tmp_path / "saved")) if "Rank" in row]
    assert {row["Case"]: (row["Rank"], row["Best"]) for row in ranking} == {"a": ("2", "no"), "b": ("1", "yes")}
