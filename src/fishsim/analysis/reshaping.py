"""Analyses that only rearrange another table."""

import re

import pandas as pd

from fishsim.analysis.findings import Findings, Records, number
from fishsim.analysis.selection import groups, is_number, level_text, require_numbers, select
from fishsim.analysis.study import Study
from fishsim.errors import InputError
from fishsim.schema.analyses import Extremes, Pivot


def extremes(study: Study, analysis: Extremes) -> Findings:
    column = analysis.value_column(study.scope)
    source = select(study.tables[analysis.table], analysis.where).dropna(subset=column).reset_index(drop=True)
    require_numbers(source, column, analysis.table)
    records: Records = []
    for labels, rows in groups(source, analysis.by):
        low, high = rows.loc[rows[column].idxmin()], rows.loc[rows[column].idxmax()]
        ends = {"minimum": low[column], "maximum": high[column], "range": high[column] - low[column]}
        records.append(labels | ends | {"minimum_at": low[analysis.over], "maximum_at": high[analysis.over]})
    if len(records) != 1:
        return Findings({"": records})
    least, most = (
        f"{number(records[0][end])} at {level_text(records[0][f'{end}_at'])}" for end in ("minimum", "maximum")
    )
    return Findings({"": records}, f"The {column} runs from {least} to {most}.")


def pivot(study: Study, analysis: Pivot) -> Findings:
    source = select(study.tables[analysis.table], analysis.where)
    if analysis.split is None:
        return Findings({"": _wide(study, analysis, source)})
    tables: dict[str, pd.DataFrame | Records] = {}
    for labels, rows in groups(source, [analysis.split]):
        # A level is any text, so only its letters and digits may reach a file's name.
        suffix = "_" + re.sub(r"\W+", "_", level_text(labels[analysis.split]).lower()).strip("_")[:40]
        tables[f"{suffix}_{len(tables) + 1}" if suffix in tables else suffix] = _wide(study, analysis, rows)
    return Findings(tables)


def _wide(study: Study, analysis: Pivot, source: pd.DataFrame) -> pd.DataFrame:
    column, rows = analysis.value_column(study.scope), list(analysis.rows)
    published = study.scope.tables[analysis.table].published_column(column)
    if source.duplicated([*rows, analysis.across]).any():
        raise InputError(f"several rows of '{analysis.table}' fall in one cell. Add to `rows`, or narrow with `where`.")
    wide = source[rows].drop_duplicates()
    if all(is_number(wide[name]) for name in rows):
        wide = wide.sort_values(rows)
    for labels, cells in groups(source, [analysis.across]):
        heading = level_text(labels[analysis.across])
        cells = cells if analysis.fill is None else cells.fillna({column: analysis.fill})
        headings = {column: heading}
        if published in cells and cells[published].notna().any():
            headings[published] = f"{heading} published"
        wide = wide.merge(cells[[*rows, *headings]].rename(columns=headings), on=rows, how="left")
        if analysis.fill is not None:
            wide[heading] = wide[heading].fillna(analysis.fill)
    return wide
