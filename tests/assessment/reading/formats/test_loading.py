"""Files and paths that cannot be loaded."""

import pytest

from tests.assessment.reading.files import message


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b" \n,,\n", "empty"),
        (b"date,length\n", "no rows"),
        (b"length,n\n10,0\n11,0\n", "no fish"),
        (bytes(range(256)) * 4, "neither text nor"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "old .xls"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"length,n\n1,1\n2,1\n3,1\n99999999,1\n", "limit is 10,000"),
    ],
)
def test_unusable_files(write, content, cause):
    assert cause in message(write(content))


def test_unusable_paths(tmp_path):
    assert "no such file" in message(tmp_path / "absent.csv")
    assert "a folder" in message(tmp_path)
    assert "must be a path" in message(None)
