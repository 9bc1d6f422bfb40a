"""The reader's options."""

import subprocess
import sys

import pytest

from fishsim.assessment.reading.options import ReadingOptions
from tests.assessment.reading.files import CLEAN, as_text, message
from tests.scratch import ROOT


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"dateorder": "dmy"}, "Did you mean 'date_order'?"),
        ({"bin_width": 0}, "from 1e-06"),
        ({"bin_width": 1.5}, "whole multiple"),
        ({"encoding": "klingon"}, "unknown encoding"),
        ({"length_column": "midlength"}, "Did you mean 'mid_length'?"),
    ],
)
def test_bad_options(write, options, cause):
    assert cause in message(write(as_text(CLEAN)), **options)


def test_every_option_is_documented():
    page = (ROOT / "docs" / "length-files.md").read_text()
    for name, field in ReadingOptions.model_fields.items():
        assert f"| `{name}` | {field.description.replace('|', '&#124;')} |" in page


def test_options_import_nothing_heavy():
    code = "import sys, fishsim.assessment.reading.options; print({'numpy', 'pandas', 'openpyxl'} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "set()\n"
