"""Fixtures that write a length file and read it."""

import pytest

from fishsim.assessment import read_lengths


@pytest.fixture
def write(tmp_path):
    def write(content):
        path = tmp_path / "survey.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        path = tmp_path / "survey.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_lengths(path, **options)

    return read
