"""The colours of cases."""

import matplotlib as mpl

from fishsim.figures.base import PlotSettings
from fishsim.figures.drawing.colours import case_colours
from fishsim.figures.drawing.style import rc_params


def test_a_case_has_one_colour_in_every_experiment():
    with mpl.rc_context(rc_params(PlotSettings())):
        alone, among = case_colours(["c"], ["a", "b", "c"]), case_colours(["mine", "c", "a"], ["a", "b", "c"])
        assert alone["c"] == among["c"]
        assert len(set(among.values())) == 3
        assert case_colours(["low", "high"], [])["high"] == case_colours(["high", "closed", "open"], [])["high"]
        assert len(set(case_colours([f"case {number}" for number in range(30)], ["a"]).values())) == 30
        assert case_colours(["a"], ["a"], {"a": "#ff0000"}) == {"a": (1, 0, 0)}
