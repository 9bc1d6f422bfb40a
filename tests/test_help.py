"""What `help(fishsim)` shows, although the package imports its names lazily."""

import pydoc

import fishsim


def test_help_lists_the_public_names():
    text = pydoc.render_doc(fishsim, renderer=pydoc.plaintext)
    for name in ("run_experiment", "simulate", "load_results"):
        assert name in dir(fishsim)
        assert f"    {name}(" in text.partition("FUNCTIONS")[2]
