"""CSV files of published numbers and of calibration targets."""

import pytest

from fishsim.config.rows import read_rows
from fishsim.errors import InputError

CLEAN = "case,x,value\n007,0.5,1.25\nété,2,1500\n"
ROWS = [{"case": "007", "x": 0.5, "value": 1.25}, {"case": "été", "x": 2, "value": 1500}]


def read(tmp_path, content):
    file = tmp_path / "paper.csv"
    file.write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_rows(file, "paper.csv")


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        CLEAN.replace("\n", "\r\n").encode("utf-16"),
        CLEAN.replace(",", "\t"),
        CLEAN.replace("\n", ",\n"),
        CLEAN.replace("case,x,value", "Case, x, VALUE"),
        "Table 2: values, by case\n\n# as printed\n" + CLEAN + ",,\n",
        "sep=;\n" + CLEAN.replace(",", ";").replace(".", ","),
        ',case,x,value\n,007,"0,5","1,250"\n,été,2,1500\n',
    ],
    ids=["clean", "utf16", "tabs", "trailing comma", "headings", "title", "decimal commas", "quoted, empty column"],
)
def test_a_spreadsheet_gives_the_clean_rows(tmp_path, content):
    assert read(tmp_path, content) == (ROWS, [])


def test_a_guessed_encoding_is_mentioned(scratch):
    scratch.write("config/experiment/paper.csv", "case,value\nété,2\n".encode("cp1252"))
    claim = "{kind: value, claim: c, where: {outcome: y}, value: paper.csv}"
    with pytest.warns(UserWarning, match="paper.csv is not UTF-8"):
        claims = scratch.run(f"cases: {{été: {{}}}}\nset: {{shared_sd: 0}}\npublished: [{claim}]").claims
    assert list(claims["verdict"]) == ["reproduced"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "no column is headed 'value'"),
        ("x,mean\n1,2\n", "no column is headed 'value'"),
        ("x,value\n", "no rows below the headings on line 1"),
        ("x,value,Value\n1,2,3\n", "line 1: two columns are headed 'value'"),
        ("x,value\n\n1,n/a\n", "line 3, column 'value': 'n/a' is not a number"),
        ("x,value\n1,true\n", "'true' is not a number"),
        ("x,value\n1\n", "line 2, column 'value': the cell is empty"),
        ("x,value\n1,2,5\n", "line 2: '5' is in a column with no heading"),
        ("x;value\n1;1,500\n", "line 2, column 'value': 1,500 is ambiguous"),
        ("x;value\n0,5;1.500\n", "1.500 is ambiguous"),
        ('x,value\n1,"1,500.5"\n', "1,500.5 is ambiguous"),
    ],
)
def test_a_fault_is_named_with_its_place(tmp_path, content, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, content)
