"""Small random samples for Hypothesis."""

from hypothesis import strategies as st

SAMPLES = st.integers(1, 15).flatmap(
    lambda bins: st.lists(
        st.lists(st.just(0) | st.integers(0, 60), min_size=bins, max_size=bins), min_size=1, max_size=6
    )
)
