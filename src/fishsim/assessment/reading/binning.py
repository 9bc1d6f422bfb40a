"""The assignment of lengths to equal-width bins, whether they are measurements or a file's own classes."""

import math
from dataclasses import dataclass

import numpy as np

from fishsim.assessment.reading import limits
from fishsim.assessment.reading.cells import Integers, Mask
from fishsim.assessment.reading.checks.bin_widths import common_step, sample_steps
from fishsim.assessment.reading.checks.outliers import describe_outliers, find_outliers
from fishsim.assessment.reading.options import option
from fishsim.assessment.reading.parsing.lengths import Lengths
from fishsim.assessment.reading.state import ReadingState
from fishsim.assessment.reading.tally import Tally
from fishsim.assessment.table import CENTIMETRES
from fishsim.errors import InputError
from fishsim.utils.arrays import Numbers
from fishsim.utils.notes import info, warning

_DIGITS = 9
_TOLERANCE = 1e-9  # in bin widths: 0.3 / 0.1 falls just short of 3 in floating point
_ROUNDING = 0.06  # in bin widths: how far a rounded midpoint may lie from its true place
_MOST_NATURAL_BINS = 100
_MOST_CHOSEN_BINS = 50


@dataclass(frozen=True, eq=False)
class Bins:
    """Equal-width length bins, and the bin of each length.

    Bin i starts at `start + i * width`. `index` gives each length's bin, and is 0 for a missing length.
    """

    start: float
    width: float
    index: Integers

    @property
    def mid_lengths(self) -> Numbers:
        return np.round(self.start + (np.arange(self.index.max() + 1) + 0.5) * self.width, _DIGITS)


def bin_lengths(tally: Tally, reading: ReadingState) -> Bins:
    outliers = find_outliers(tally)
    if outliers.any():
        reading.add(warning("outlying_lengths", describe_outliers(tally, outliers)))
    if tally.class_millimetres and not reading.options.lengths_are:
        return _bin_stated_classes(tally.lengths, tally.class_millimetres, reading)
    steps = sample_steps(tally, outliers)
    bins = _bin(tally, outliers, max(steps, default=0), reading)
    uneven = [step for step in steps if abs(bins.width / step - max(1, round(bins.width / step))) > 2 * _ROUNDING]
    widened = len(steps) > 1 and not reading.options.bin_width and math.isclose(bins.width, max(steps))
    if (uneven and (len(steps) > 1 or uneven[0] > bins.width)) or widened:
        found = [f"{step:g} apart in {tally.sample_names[sample] or 'one sample'}" for step, sample in steps.items()]
        reading.add(
            warning(
                "mixed_bin_widths",
                f"The samples do not all have one bin width: lengths lie {', and '.join(found)}. Bins of width "
                f"{bins.width:g} were used; set {option('bin_width')} to a multiple of every sample's width.",
            )
        )
    return bins


def _bin_stated_classes(lengths: Lengths, millimetres: int, reading: ReadingState) -> Bins:
    """Bin lengths whose class width, `millimetres`, is stated in the file.

    Such classes start at multiples of their width, so each falls wholly within a bin whose width is a multiple of it.
    """
    step = round(millimetres * CENTIMETRES["mm"] / CENTIMETRES[reading.unit or "mm"], _DIGITS)
    width = reading.options.bin_width
    if width is None:
        many = np.nanmax(lengths.low) - np.nanmin(lengths.low) > _MOST_NATURAL_BINS * step
        width = _round_width(lengths.low) if many and millimetres == 1 else step
    elif not math.isclose(width / step, round(width / step), rel_tol=1e-3):
        raise _cannot_split(step, width, reading)
    return _bins(0, width, np.floor(lengths.low / width + _TOLERANCE), reading)


def _cannot_split(own: float, width: float, reading: ReadingState) -> InputError:
    return reading.error(
        f"its bins are {own:g} wide and cannot be split, so {option('bin_width')} must be a whole multiple "
        f"of that, not {width:g}."
    )


def _bin(tally: Tally, outliers: Mask, widest_step: float, reading: ReadingState) -> Bins:
    lengths = tally.lengths
    meaning = reading.options.lengths_are or tally.lengths_are
    closed = np.isfinite(lengths.low) & np.isfinite(lengths.high)
    ranged = bool((lengths.high > lengths.low)[closed].any())
    if meaning == "measurements" and not ranged:
        return _bin_measurements(lengths, outliers, widest_step, reading)
    if not closed.any():
        raise reading.error("there are only open groups such as 30+, so the width of a bin is unknown.")
    if ranged:
        width, offset = _range_width(lengths, closed, reading), 0.0
    else:
        width = _spacing(lengths, closed, reading)
        offset = 0.5 if meaning == "midpoints" else 0.0
    bins = _place_classes(lengths, closed, width, offset, reading)
    if not tally.bins_repeat:
        _refuse_repeats(lengths, bins)
    if absent := int(bins.index.max()) + 1 - len(np.unique(bins.index)):
        reading.add(info("absent_bins", f"Bins that the file leaves out were filled with 0: {absent:,} of them."))
    if not ranged and meaning == "lower_edges":
        reading.add(info("lower_edges", "Lengths were taken as the lower edges of their bins."))
    return _merge(bins, reading)


def _refuse(lengths: Lengths, faulty: Mask, problem: str) -> None:
    lengths.cells.refuse(faulty.reshape(lengths.cells.codes.shape), problem)


def _bins(start: float, width: float, positions: Numbers, reading: ReadingState) -> Bins:
    """Return the bins from the lowest of `positions` to the highest. Position 0 is the bin that starts at `start`."""
    lowest, highest = np.nanmin(positions), np.nanmax(positions)
    what = f"bins of width {width:g} from {start + lowest * width:g} to {start + (highest + 1) * width:g}"
    remedy = " ".join([*reading.warnings[-1:], f"Look for a mistyped length, or set a larger {option('bin_width')}."])
    limits.enforce(reading.name, highest - lowest + 1, limits.MOST_BINS, what, remedy)
    return Bins(float(start + lowest * width), float(width), np.nan_to_num(positions - lowest).astype(np.int64))


def _bin_measurements(lengths: Lengths, outliers: Mask, widest_step: float, reading: ReadingState) -> Bins:
    """Bin raw measurements.

    Unless the user gave a width, it is chosen without the `outliers`, and is at least `widest_step`, the
    coarsest precision to which a sample was measured.
    """
    _refuse(lengths, np.isinf(lengths.high - lengths.low), "{cell} is not a measured length. Put a number there.")
    _refuse(
        lengths,
        lengths.low == 0,
        f"a fish cannot be of length 0. If it was not measured, set {option('missing', '0')}.",
    )
    values, width = lengths.low, reading.options.bin_width
    distinct = np.unique(values[~lengths.missing & ~outliers])
    span = f"Lengths from {distinct[0]:g} to {distinct[-1]:g}"
    if width is None and (step := _natural_step(distinct)) and step >= widest_step:
        reading.add(
            info(
                "bins_chosen",
                f"{span} come in steps of {step:g}, and each was taken as the midpoint of a bin that wide. "
                f"For other bins set {option('bin_width')}; "
                f"if lengths were rounded down, set {option('lengths_are', 'lower_edges')}.",
            )
        )
        return _bins(distinct[0] - step / 2, step, np.rint((values - distinct[0]) / step), reading)
    advice = "" if width else f" For other bins set {option('bin_width')}."
    width = width or max(_round_width(values[~outliers]) if not _natural_step(distinct) else 0, widest_step)
    reading.add(
        info(
            "bins_chosen",
            f"{span} were put in bins of width {width:g}, counted from 0, each holding its lower edge.{advice}",
        )
    )
    return _bins(0, width, np.floor(values / width + _TOLERANCE), reading)


def _natural_step(distinct: Numbers) -> float | None:
    """Return the step in which the lengths were recorded, or None if it would not serve as a bin width."""
    if not 1 < len(distinct) <= _MOST_NATURAL_BINS:
        return None
    step = common_step(distinct)
    return step if 0 < step <= 2 * distinct[0] and (distinct[-1] - distinct[0]) / step < _MOST_NATURAL_BINS else None


def _round_width(values: Numbers) -> float:
    """Return the least width of 1, 2, 5, 10 and so on that gives a readable histogram, ignoring extreme lengths."""
    low, high = np.nanquantile(values, [0.001, 0.999], method="nearest")
    least = max(float(high - low or high) / _MOST_CHOSEN_BINS, 1e-6)
    power = math.floor(math.log10(least))
    return next(width for factor in (1, 2, 5, 10) if (width := float(f"{factor}e{power}")) >= least * (1 - _TOLERANCE))


def _spacing(lengths: Lengths, closed: Mask, reading: ReadingState) -> float:
    """Return the width of the file's classes: their commonest spacing, or the user's `bin_width` if that is no wider.

    The smallest spacing is not used, since one mistyped length could then halve every bin.
    """
    steps = np.sort(np.diff(np.unique(np.round(lengths.low[closed], _DIGITS))))
    given = reading.options.bin_width
    if not len(steps):
        if given is None:
            raise reading.error(
                f"there is only one length, so the width of its bin is unknown. Set {option('bin_width')}."
            )
        return given
    ends = np.searchsorted(steps, steps * (1 + 2 * _ROUNDING), side="right")
    commonest = int(np.argmax(ends - np.arange(len(steps))))
    usual = float(steps[commonest : ends[commonest]].mean())
    if given is None or given > usual * (1 + _ROUNDING):
        return usual
    if given < usual * (1 - _ROUNDING):
        reading.add(
            info("narrow_bins", f"Most lengths lie {usual:g} apart, so many bins of width {given:g} are empty.")
        )
    return given


def _range_width(lengths: Lengths, closed: Mask, reading: ReadingState) -> float:
    spans = np.round(lengths.high - lengths.low, _DIGITS)
    sizes, frequencies = np.unique(spans[closed & (spans > 0)], return_counts=True)
    span = float(sizes[frequencies.argmax()])
    _refuse(
        lengths,
        closed & (np.abs(spans - span) > _ROUNDING * span),
        f"the bin {{cell}} is not {span:g} wide as others are, so bins overlap or are uneven. Give them one width.",
    )
    steps = np.diff(np.unique(lengths.low[closed]))
    step = round(float(steps.min()), _DIGITS) if len(steps) else span
    # In 10-14, 15-19 or 10-11.9, 12-13.9 the upper number is the last length recorded, and the bin runs on to the next.
    inclusive = span * (1 + _TOLERANCE) < step < 2 * span or (step == 2 * span and math.log10(span) % 1 == 0)
    if not inclusive or reading.options.bin_width == span:
        return span
    lowest = lengths.low[closed].min()
    reading.add(
        info(
            "inclusive_classes",
            f"Each class was taken to run up to the next: {lowest:g}-{lowest + span:g} up to {lowest + step:g}.",
        )
    )
    return step


def _place_classes(lengths: Lengths, closed: Mask, width: float, offset: float, reading: ReadingState) -> Bins:
    """Assign the file's classes to bins of this width, and raise `InputError` if they are unevenly spaced.

    `offset` is where in its bin a written length lies: 0 at the lower edge, 0.5 in the middle.
    """
    marks, index = np.unique(lengths.low[closed], return_inverse=True)
    steps = np.diff(marks) / width
    uneven = np.append(False, (np.abs(steps - np.rint(steps)) > 2 * _ROUNDING) | ((steps > 1e-6) & (steps < 0.5)))
    places = np.append(0, np.cumsum(np.rint(steps)))
    if not uneven.any():
        if places[-1] and width != reading.options.bin_width:
            width = float(f"{(marks[-1] - marks[0]) / places[-1]:.12g}")
        drift = np.abs((marks - marks[0]) / width - places)
        uneven = drift > _ROUNDING
        if drift.max() > 1e-6:
            reading.add(
                info("rounded_midpoints", f"The lengths seem rounded, and were spaced evenly, {width:g} apart.")
            )
    if uneven.any():
        at = int(uneven.argmax())
        fault = "overlaps" if steps[at - 1] < 1 else "is not a whole number of bins from"
        _refuse(
            lengths,
            lengths.low == marks[at],
            f"the bin {{cell}} {fault} the one at {marks[at - 1]:g}, for bins are {width:g} wide. Correct it, or set "
            f"{option('bin_width')}; for lengths that are not bins set {option('lengths_are', 'measurements')}.",
        )
    start = marks[0] - offset * width
    positions = np.full(len(closed), np.nan)
    positions[closed] = places[index]
    _place_open_groups(lengths, closed, start, width, positions, reading)
    return _bins(start, width, positions, reading)


def _place_open_groups(
    lengths: Lengths, closed: Mask, start: float, width: float, positions: Numbers, reading: ReadingState
) -> None:
    """Fill in `positions` for open groups such as 30+ or <10.

    Each group is counted once, in the bin where it begins, which must lie beyond the closed classes.
    """
    plus, minus = np.isposinf(lengths.high) & ~lengths.missing, np.isneginf(lengths.low)
    last = np.nanmax(positions)
    if plus.any():
        found = np.floor((lengths.low - start) / width + _TOLERANCE)
        # After a last class of 28-29, or of 29, the group >29 begins in the next bin.
        follows = (lengths.low == lengths.high[closed].max()) & (
            (lengths.high > lengths.low)[closed].any() | lengths.cells.where(_is_strictly_above).ravel()
        )
        found = np.where(follows, last + 1, found)
        _refuse(lengths, plus & (found <= last), "the open group {cell} overlaps other bins.")
        _refuse(lengths, plus & (found > found[plus].min()), "the open group {cell} overlaps another.")
        positions[plus] = found[plus]
        reading.add(
            info("open_group", f"The plus group from {lengths.low[plus][0]:g} was counted once, as the last bin.")
        )
    if minus.any():
        _refuse(
            lengths, minus & (lengths.high > lengths.low[closed].min()), "the open group {cell} overlaps other bins."
        )
        _refuse(lengths, minus & (start - width < -_TOLERANCE), "there is no room for the group {cell} above length 0.")
        positions[minus] = np.minimum(np.ceil((lengths.high[minus] - start) / width - _TOLERANCE) - 1, -1)
        reading.add(
            info("open_group", f"The group below {lengths.high[minus][0]:g} was counted once, as the first bin.")
        )


def _is_strictly_above(text: str) -> bool:
    return text.startswith(">") and "=" not in text


def _refuse_repeats(lengths: Lengths, bins: Bins) -> None:
    _, earliest, index = np.unique(bins.index, return_index=True, return_inverse=True)
    repeated = earliest[index] != np.arange(len(index))
    if repeated.any():
        other = lengths.cells.place(earliest[index[repeated.argmax()]])
        advice = f"Keep one or, for different fish in a single column of counts, set {option('layout', 'counts')}."
        _refuse(lengths, repeated, f"the bin {{cell}} overlaps the one in {other}. {advice}")


def _merge(bins: Bins, reading: ReadingState) -> Bins:
    """Merge bins into the user's `bin_width`. The new edges are among the old ones, so no bin has to be split."""
    width = reading.options.bin_width
    if width is None or math.isclose(width, bins.width):
        return bins
    factor = round(width / bins.width)
    if not math.isclose(factor * bins.width, width, rel_tol=1e-3):
        raise _cannot_split(bins.width, width, reading)
    # Where the old edges are counted from 0, so are the new.
    edge = bins.start / bins.width
    lead = round(edge) % factor if abs(edge - round(edge)) < 1e-6 and edge > 0 else 0
    reading.add(info("bins_merged", f"Bins of width {bins.width:g} were merged into bins of width {width:g}."))
    return Bins(bins.start - lead * bins.width, width, (bins.index + lead) // factor)
