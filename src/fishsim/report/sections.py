"""All that a card and a page show of one study."""

import shlex
from collections import Counter
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from fishsim.report.cells import ReadableTable, Row, StoredTable, read_rows, readable, readable_summary
from fishsim.report.rewording import first_sentence, reworded
from fishsim.report.scoreboard import count_verdicts, judged_claims
from fishsim.report.scorecard import holds_verdicts, scorecard
from fishsim.schema.columns import with_unit
from fishsim.schema.common import CLAIMS_TABLE
from fishsim.schema.layout import Layout
from fishsim.store.format import CONTENTS, FIGURE_LIST, PROVENANCE, read_json
from fishsim.wording import capitalised


class Term(NamedTuple):
    """A case or a measure, introduced."""

    name: str
    meaning: str
    better: str = ""


class Section:
    """`command` regenerates the study, where that is not `fishsim run` with its name and overrides."""

    def __init__(self, folder: Path, command: list[str] | None = None) -> None:
        self.folder = folder
        self.contents: dict[str, Any] = read_json(folder / CONTENTS)
        self.provenance: dict[str, Any] = read_json(folder / PROVENANCE)
        self.name: str = self.contents["name"]
        self.question: str = self.contents["question"]
        self.answer: str = self.contents["answer"]
        # Doubts about the data themselves, which must be read before the answer.
        self.warnings: list[str] = self.contents.get("warnings", [])
        self.layout = Layout.model_validate(self.contents["layout"])
        self._drawn = read_json(folder / FIGURE_LIST)
        self.figures: list[dict[str, Any]] = self._drawn["figures"]
        words = command or ["fishsim", "run", self.name, *self.provenance["overrides"]]
        self.command = "" if self.provenance.get("given_in_python") else shlex.join(words)

    @property
    def short_answer(self) -> str:
        return first_sentence(self.answer)

    @property
    def thumbnail(self) -> dict[str, Any] | None:
        whole = (figure | {"file": figure["files"][-1]} for figure in self.figures)
        return self._drawn.get("thumbnail") or next(whole, None)

    @cached_property
    def notes(self) -> list[str]:
        """As sentences: without the name of the analysis that a stored note starts with."""
        sentences = []
        for note in self.contents["notes"]:
            source, _, rest = note.partition(": ")
            if note not in self.warnings:
                sentences.append(capitalised(reworded(rest if source in self.layout.tables else note, self.layout)))
        return list(dict.fromkeys(sentences))

    @property
    def caution(self) -> str:
        """The first warning, for a card."""
        if not (cautions := self.warnings + self.notes):
            return ""
        return first_sentence(cautions[0]) + f" ({len(cautions) - 1} more on its page.)" * (len(cautions) > 1)

    @cached_property
    def claims(self) -> list[Row]:
        return list(read_rows(self.folder / f"{CLAIMS_TABLE}.csv")) if CLAIMS_TABLE in self.contents["stored"] else []

    @property
    def worded_claims(self) -> list[Row]:
        prose = ("claim", "counts_as", "note", "published", "reproduced")
        return [row | {key: reworded(row[key], self.layout) for key in prose if key in row} for row in self.claims]

    @property
    def verdicts(self) -> Counter[str]:
        return count_verdicts(judged_claims(self.claims))

    @property
    def files(self) -> list[str]:
        return [stored["file"] for stored in self.contents["stored"].values()]

    @cached_property
    def scorecards(self) -> list[ReadableTable]:
        return [scorecard(table) for table in self._shown_tables() if holds_verdicts(table)]

    @cached_property
    def tables(self) -> list[ReadableTable]:
        tables = [readable(table) for table in self._shown_tables() if not holds_verdicts(table)]
        if "summary" in self.contents["stored"]:
            asked = [*(name for table in tables for name in table.outcomes), *self._names_drawn()]
            tables.append(readable_summary(self._table("summary"), asked))
        return tables

    @property
    def cases(self) -> list[Term]:
        """A case without a description is described by its settings."""
        words, settings = self.layout.case, self.contents["settings"]
        described = [
            (words(name).label, words(name).description or reworded(settings.get(f"Case {name}", ""), self.layout))
            for name in self.layout.cases
        ]
        is_only = len(described) == 1 and not described[0][1]
        return [] if is_only else [Term(capitalised(label), capitalised(meaning)) for label, meaning in described]

    @property
    def uncertain(self) -> str:
        return reworded(self.contents["settings"].get("Uncertain", ""), self.layout)

    @property
    def varied(self) -> list[Term]:
        """The parameters that tell the study's points apart."""
        return self._terms([key for key in self.layout.keys if key in self.layout.labels])

    @property
    def measures(self) -> list[Term]:
        """The outcomes that the page shows."""
        shown = [*self._names_drawn(), *(self.tables[-1].outcomes if self.tables else ())]
        return self._terms(
            [name for name in shown if name in self.layout.labels and name not in (*self.layout.keys, "time")]
        )

    def _terms(self, names: list[str]) -> list[Term]:
        quantities = {name: self.layout.quantity(name) for name in names}
        terms = [
            Term(with_unit(each), each.description, self.layout.better.get(name, ""))
            for name, each in quantities.items()
        ]
        return [term for term in dict.fromkeys(terms) if term.meaning or term.better]

    def _names_drawn(self) -> Iterator[str]:
        for settings in (figure["settings"] for figure in self.figures):
            for given in (
                *(settings.get(key) for key in ("x", "y", "value", "outcomes")),
                settings.get("where", {}).get("outcome"),
            ):
                yield from (name for name in (given if isinstance(given, list) else [given]) if isinstance(name, str))

    def _table(self, name: str) -> StoredTable:
        return StoredTable(self.folder, name, self.contents["stored"][name], self.layout)

    def _shown_tables(self) -> Iterator[StoredTable]:
        for name, described in self.layout.tables.items():
            if name not in ("runs", "summary") and not described.linked_only and self.contents["stored"][name]["rows"]:
                yield self._table(name)
