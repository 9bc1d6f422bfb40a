"""Labels take the place of names in a table's text."""

from fishsim.report.rewording import reworded
from fishsim.tables.layout import Layout


def test_names_become_words_but_code_stays():
    layout = Layout(tables={}, labels={"min_length": ("Length limit", "cm")}, cases=("open_access",))
    text = "open_access, min_length=170 against min_length=0. Set `min_length` or my_file."
    words = "open access, length limit 170 cm against length limit 0 cm. Set `min_length` or my_file."
    assert reworded(text, layout) == words
