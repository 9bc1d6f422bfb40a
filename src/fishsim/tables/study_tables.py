"""A study's tables, as analyses and figures read them."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from fishsim.lazy import pd
from fishsim.models.interface import SERIES
from fishsim.tables.layout import Layout
from fishsim.tables.scope import CLAIMS_TABLE, Scope
from fishsim.tables.selection import select
from fishsim.tables.setting_types import Where

_ENGINE_TABLES = ("runs", "summary", CLAIMS_TABLE)


@dataclass(frozen=True, eq=False)
class Tables:
    """A study's result tables: `runs`, `summary`, `series`, and the others in `tables`.

    `layout` describes the tables and their columns.
    """

    name: str
    all_tables: Mapping[str, pd.DataFrame] = field(repr=False)
    layout: Layout = field(repr=False)

    @property
    def runs(self) -> pd.DataFrame:
        return self.all_tables.get("runs", pd.DataFrame())

    @property
    def summary(self) -> pd.DataFrame:
        return self.all_tables.get("summary", pd.DataFrame())

    @property
    def series(self) -> pd.DataFrame | None:
        return self.all_tables.get(SERIES)

    @property
    def tables(self) -> dict[str, pd.DataFrame]:
        """Return the analyses' tables and the model's, including the series, by name."""
        return {name: self.all_tables[name] for name in self.all_tables if name not in _ENGINE_TABLES}

    @property
    def scope(self) -> Scope:
        shapes = {name: table.shape for name, table in self.layout.tables.items()}
        return Scope(self.layout.keys, (), frozenset(), {}, shapes)

    def view(self, where: Where) -> Tables:
        """Return the tables restricted to the rows that `where` selects, as copies that are safe to change."""
        return Tables(self.name, _Selected(self.all_tables, where), self.layout)


class _Selected(Mapping[str, "pd.DataFrame"]):
    """A mapping of tables that filters and copies each one on first access."""

    def __init__(self, tables: Mapping[str, pd.DataFrame], where: Where) -> None:
        self._tables, self._where = tables, where
        self._copies: dict[str, pd.DataFrame] = {}

    def __getitem__(self, name: str) -> pd.DataFrame:
        if name not in self._copies:
            table = self._tables[name]
            self._copies[name] = select(table, {key: item for key, item in self._where.items() if key in table}).copy()
        return self._copies[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._tables)

    def __len__(self) -> int:
        return len(self._tables)
