"""CSV files of published numbers and of calibration targets."""

import subprocess
import sys

import pytest

from fishsim.assessment import read_lengths
from fishsim.config.rows import read_rows
from fishsim.errors import InputError
from fishsim.utils.delimited import read_columns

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
        ("x;value\n0,5;1.5\n", "line 2, column 'value': 1.5 is ambiguous"),
        ("case,value\na,n/a\n", "'n/a' is not a number"),
    ],
)
def test_a_fault_is_named_with_its_place(tmp_path, content, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, content)


@pytest.mark.parametrize(
    ("rows", "numbers"),
    [
        ("10,5;1.234\n11,5;2 000", [1234, 2000]),
        ('10.5,"1,500.5"\n11.5,2', [1500.5, 2]),
        ("10\t0,25\n11\t1,250", [0.25, 1.25]),
        ("10|\uff13\n11|1e2", [3, 100]),
        ("10  3\n11  250", [3, 250]),
    ],
)
def test_targets_and_length_files_read_numbers_alike(tmp_path, rows, numbers):
    separator = next(mark for mark in ";\t|, " if mark in rows)
    assert [row["value"] for row in read(tmp_path, f"LENGTH{separator}VALUE\n{rows}")[0]] == numbers
    assert read_lengths(tmp_path / "paper.csv").counts[:, 0].tolist() == numbers


def test_a_mark_for_thousands_is_mentioned(tmp_path):
    assert read(tmp_path, "x;value\n0,5;1.500\n")[1] == ["paper.csv, line 2: 1.500 was read as 1500."]
    rows, (notice,) = read(tmp_path, "x;value\n1;1.500\n")
    assert (rows, "1.500 was read as a decimal" in notice) == ([{"x": 1, "value": 1.5}], True)


@pytest.mark.parametrize(
    ("content", "rows"),
    [
        ('"","DECAY","k"\n"1",0.5,TRUE\n"2",1.250,FALSE\n', [{"decay": 0.5, "k": True}, {"decay": 1.25, "k": False}]),
        ("Posterior draws\ndecay\n0,5\n2\n", [{"decay": 0.5}, {"decay": 2}]),
        ("gear;area\nnet;north\n", [{"gear": "net", "area": "north"}]),
        ("label,K\nrun 1000 of 2000 runs,1.250\n", [{"label": "run 1000 of 2000 runs", "K": 1.25}]),
    ],
)
def test_headed_columns(tmp_path, content, rows):
    (path := tmp_path / "draws.csv").write_text(content)
    assert [row.values for row in read_columns(path, "draws.csv", known=["decay", "k", "K"]).rows] == rows


def test_the_reader_imports_nothing_heavy():
    code = "import sys, fishsim.utils.delimited; print({'numpy', 'pandas'} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "set()\n"
