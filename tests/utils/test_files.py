"""Files are written atomically, and only when their content changes."""

import os

import pytest

from fishsim.errors import FishsimError
from fishsim.utils.files import whole_file, write_whole


def test_an_interrupted_write_leaves_the_old_file_and_nothing_else(tmp_path):
    def interrupted():
        with whole_file(tmp_path / "table.csv") as file:
            file.write(b"new")
            raise KeyboardInterrupt

    write_whole(tmp_path / "table.csv", "old")
    with pytest.raises(KeyboardInterrupt):
        interrupted()
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"table.csv": "old"}


def test_the_same_content_is_not_written_again(tmp_path):
    path = tmp_path / "table.csv"
    path.write_text("old")
    os.utime(path, (1, 1))
    write_whole(path, "old")
    assert path.stat().st_mtime == 1
    write_whole(path, "new")
    assert path.read_text() == "new"


def test_a_file_that_cannot_be_written_is_named(tmp_path):
    (tmp_path / "results").touch()
    with pytest.raises(FishsimError, match=r"table\.csv"):
        write_whole(tmp_path / "results/table.csv", "new")
