"""The parsing of dates in cells, with one order of day, month and year for the whole file."""

import datetime
import re

import numpy as np

from fishsim.assessment.reading.cells import Cells, Integers, first
from fishsim.assessment.reading.options import option
from fishsim.assessment.reading.parsing.headings import role
from fishsim.assessment.reading.parsing.spelling import MONTHS, DateParts, fold, is_missing, month_in, split_date
from fishsim.assessment.reading.state import ReadingState
from fishsim.utils.notes import info, warning

NO_DATE = 0  # dates are passed around as ordinals, which start at 1
DAY_AND_MONTH = re.compile(r"\d\d?/\d\d?")
_ORDERS = ("dmy", "mdy", "ymd")
_CENTURY_PIVOT = 50
_SERIAL_ORIGIN = datetime.date(1899, 12, 30)
_SERIAL_RANGE = range(10_000, 73_051)  # 1927 to 2099


def split_sample_date(text: str) -> DateParts | None:
    """Split a date as `split_date` does, but also accept a spreadsheet's serial day number.

    Use this only for cells in which a date is expected.
    """
    if is_day_count(text):
        date = _SERIAL_ORIGIN + datetime.timedelta(int(text[:5]))
        return DateParts(tuple(date.isoformat().split("-")))
    return split_date(text)


def is_day_count(text: str) -> bool:
    return bool(re.fullmatch(r"\d{5}([.,]\d+)?", text)) and int(text[:5]) in _SERIAL_RANGE


def read_dates(cells: Cells, reading: ReadingState) -> Integers:
    """Return each cell's date as an ordinal, or `NO_DATE` where it is missing."""
    texts, index = cells.distinct()
    parts = {text: split_sample_date(text) for text in texts if not is_missing(text)}
    dated = {text: found for text, found in parts.items() if found}
    if len(dated) < len(parts):
        unreadable = cells.where(lambda text: text in parts and text not in dated)
        cells.refuse(unreadable & cells.where(_lacks_year), f"{{cell}} has no year. Add it, or set {option('year')}.")
        cells.refuse(unreadable, "{cell} is not a date. Write it as 2024-01-31, 2024-01 or 2024.")
    dates = _under_one_order(cells, dated, reading)
    _refuse_half_converted(cells, dated, dates)
    _note_assumptions(dated, dates, reading)
    _mention_other_readings(dated, dates, reading)
    return np.array([dates[text].toordinal() if text in dates else NO_DATE for text in texts], dtype=np.int64)[index]


def read_split_dates(cells: Cells, reading: ReadingState) -> Integers:
    """Return each row's date as an ordinal, from columns of year and quarter, or of year, month and perhaps day."""
    combinations, rows, index = np.unique(cells.codes, axis=0, return_index=True, return_inverse=True)
    ordinals = np.full(len(combinations), NO_DATE)
    for combination, row in enumerate(rows):
        texts = [re.sub(r"\.0?$", "", text) for text in cells.row(row)]
        if any(map(is_missing, texts)):
            continue
        if role(cells.headings[1]) == "quarter":
            quarter = re.fullmatch(r"q?([1-4])", fold(texts[1]))
            texts[1] = str(3 * int(quarter[1]) - 1) if quarter else "?"
            reading.add(info("date_completed", "A quarter was dated at its middle month."))
        texts[1] = str(MONTHS.get(fold(texts[1]), texts[1]))
        parts = DateParts(tuple(texts))
        plausible = all(re.fullmatch(r"\d{1,4}", text) for text in texts) and len(texts[0]) in (2, 4)
        if not plausible or not (date := _to_date(parts, "ymd")):
            raise cells.error(row, int(reading.year_supplied), f"'{'-'.join(cells.row(row))}' is not a date.")
        _note_assumptions({"": parts}, {"": date}, reading)
        ordinals[combination] = date.toordinal()
    return ordinals[index.ravel()]


def _lacks_year(text: str) -> bool:
    return bool(month_in(text) or DAY_AND_MONTH.fullmatch(text))


def _to_date(parts: DateParts, order: str) -> datetime.date | None:
    numbers = parts.numbers
    year_first = len(numbers[0]) == 4 or (order[0] == "y" and len(numbers[-1]) != 4)
    year, others = (numbers[0], numbers[1:]) if year_first else (numbers[-1], numbers[:-1])
    rest = [int(number) for number in others]
    if parts.month:
        rest.insert(0, parts.month)
    elif len(rest) == 2 and not year_first:
        if order[0] == "y":
            return None
        rest = rest[::-1] if order == "dmy" else rest
    elif order == "ydm":
        rest = rest[::-1]
    month, day = (*rest, 15)[:2] if rest else (7, 1)
    century = 0 if len(year) == 4 else 2000 if int(year) < _CENTURY_PIVOT else 1900
    try:
        return datetime.date(century + int(year), month, day) if len(year) > 1 else None
    except ValueError:
        return None


def _under_one_order(cells: Cells, dated: dict[str, DateParts], reading: ReadingState) -> dict[str, datetime.date]:
    given = reading.options.date_order

    def under(order: str, text: str) -> datetime.date | None:
        settled = text in cells.stored or is_day_count(text)
        return _to_date(dated[text], "ymd" if settled else order)

    readings = {
        order: {text: date for text in dated if (date := under(order, text))}
        for order in ([given] if given else _ORDERS)
    }
    possible = {order: dates for order, dates in readings.items() if len(dates) == len(dated)}
    if not possible:
        order = max(readings, key=lambda order: len(readings[order]))
        row, column = first(cells.where(lambda text: text in dated and text not in readings[order]))
        if not any(_to_date(dated[cells.text(row, column)], other) for other in _ORDERS):
            swapped = not given and all(under("ydm", text) for text in dated)
            advice = f" If its day comes before its month, set {option('date_order', 'ydm')}." if swapped else ""
            raise cells.error(row, column, f"{{cell}} is not a day of the calendar.{advice}")
        source = f"that {option('date_order')} gives" if given else "of the other dates"
        raise cells.error(row, column, f"{{cell}} is not a date in the order {source}, {order}.")
    # Hardly anyone puts a two-digit year first in 17/04/21 or 17-Apr-21, but many do in 17-04-21.
    if len(possible) > 1 and not any(re.match(r"\D?\d\d[-_ ]\d+[-_ ]\d\d?(?!\d)", text) for text in dated):
        possible.pop("ymd", None)
    order, dates = next(iter(possible.items()))
    if ambiguous := {text for text in dated for other in possible.values() if other[text] != dates[text]}:
        row, column = first(cells.where(ambiguous.__contains__))
        meanings = dict.fromkeys(_in_words(other[cells.text(row, column)]) for other in possible.values())
        raise cells.error(
            row, column, f"{{cell}} may be {' or '.join(meanings)}. Set {option('date_order', *possible)}."
        )
    example = next((text for text, parts in dated.items() if _depends_on_order(parts)), None)
    if example and not given:
        reading.add(
            info(
                "date_order_assumed",
                f"Dates were read in the order {order}: '{example}' is {_in_words(dates[example])}.",
            )
        )
    return dates


def _depends_on_order(parts: DateParts) -> bool:
    return len({_to_date(parts, order) for order in _ORDERS}) > 1


def _in_words(date: datetime.date) -> str:
    return f"{date.day} {date:%B} {date.year}"


def _refuse_half_converted(cells: Cells, dated: dict[str, DateParts], dates: dict[str, datetime.date]) -> None:
    """Raise `InputError` if a spreadsheet seems to have swapped day and month in some of the dates.

    A spreadsheet that expects the other order converts 05/07/2020 wrongly, and leaves 25/07/2020 as text.
    """
    converted = [dates[text] for text in dated if text in cells.stored]
    left = {text for text, parts in dated.items() if len(parts.numbers) == 3 and _depends_on_order(parts)}
    swappable = all(date.day <= 12 for date in converted) and any(date.day != date.month for date in converted)
    if swappable and left and all(dates[text].day > 12 for text in left):
        cells.refuse(
            cells.where(left.__contains__),
            "{cell} is text among date cells whose days are all 12 or less, so the spreadsheet may have swapped their "
            "days and months. Check them, and write every date in the same way.",
        )


def _mention_other_readings(
    dated: dict[str, DateParts], dates: dict[str, datetime.date], reading: ReadingState
) -> None:
    for text, parts in dated.items():
        if parts.month and len(parts.numbers) == 1 and re.match(r"([0-2]\d|3[01])\D", text):
            meaning = f"'{text}' was read as {dates[text]:%B %Y}"
            reading.add(warning("year_may_be_day", f"{meaning}. If the number is a day, set {option('year')}."))
            break
    # Monthly samples written as year.day.month would be misread as the first days of one month.
    swappable = all(re.fullmatch(r"\D?\d{4}[._]\d\d?[._]\d\d?", text) and dates[text].day <= 12 for text in dated)
    one_month = len(dates) > 2 and len({date.month for date in dates.values()}) == 1
    if swappable and one_month and not reading.options.date_order:
        advice = f"If the day comes before the month, set {option('date_order', 'ydm')}."
        reading.add(warning("day_may_be_month", f"All dates lie in the first 12 days of one month. {advice}"))


def _note_assumptions(dated: dict[str, DateParts], dates: dict[str, datetime.date], reading: ReadingState) -> None:
    for parts in dated.values():
        given = len(parts.numbers) + bool(parts.month)
        if given == 1:
            reading.add(info("date_completed", "A year alone was dated 1 July."))
        elif given == 2:
            reading.add(info("date_completed", "A month without a day was dated the 15th."))
        if all(len(number) < 4 for number in parts.numbers):
            reading.add(
                info(
                    "century_assumed",
                    f"Two-digit years were taken to lie in {1900 + _CENTURY_PIVOT} to {1999 + _CENTURY_PIVOT}.",
                )
            )
    if serial := next(filter(is_day_count, dated), None):
        reading.add(
            info(
                "spreadsheet_dates",
                f"Numbers were read as a spreadsheet's dates: {serial} is {_in_words(dates[serial])}.",
            )
        )
