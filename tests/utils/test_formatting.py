"""Numbers as they are written in sentences."""

from fishsim.utils.formatting import percent


def test_a_share_is_never_rounded_to_none_or_all():
    shares = (0, 0.001, 0.574, 0.999, 1, 1.5)
    assert [percent(share) for share in shares] == ["0%", "0.1%", "57%", "99.9%", "100%", "150%"]
