"""The shipped management procedures as named cases, each with a label and a description."""

from fishsim.models import Preset

_LABELS_AND_DESCRIPTIONS = {
    "no_fishing": ("no fishing", "The fishery closes."),
    "constant_effort": ("constant effort", "Fishing mortality stays as it is."),
    "fmsy": ("Fmsy (yardstick)", "Fishing at the true Fmsy without error, which no manager can do."),
    "constant_catch": ("constant catch", "The catch stays at the mean of the last five years."),
    "hockey_stick": (
        "hockey stick",
        "Fishing at Fmsy, cut back as the assessed stock falls from 40% to 10% of unfished.",
    ),
    "index_target": ("index target", "The catch follows how far the survey index is from a target."),
    "index_slope": ("index slope", "The catch follows the survey index's trend over five years."),
    "two_over_three": ("two over three", "The catch follows the last two index values over the three before."),
    "rfb": ("ICES rfb rule", "The catch follows the index's trend and the mean length, with a safeguard at low stock."),
    "lbspr_effort": (
        "LBSPR effort rule",
        "Effort is stepped towards a spawning potential of 0.4, judged from lengths.",
    ),
    "size_limit": ("size limit", "Effort stays as it is, and fish below 1.1 times the length at maturity go back."),
}
CASES = {name: Preset({"procedure": name}, *words) for name, words in _LABELS_AND_DESCRIPTIONS.items()}
