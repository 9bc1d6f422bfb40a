"""Reads YAML config files as people write them, and remembers each key's line.

PyYAML's own loader follows YAML 1.1, where `no` is false, `1e-3` is text, `010` is 8 and the last of two equal keys
wins silently. So values are built here from its parser's events: keys are always text, and scalars follow YAML 1.2.
"""

import copy
import itertools
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import yaml

from fishsim.errors import InputError
from fishsim.utils.encoding import FALLBACK_ENCODING, decode
from fishsim.utils.limits import MOST_YAML_BYTES, MOST_YAML_DEPTH, MOST_YAML_NODES
from fishsim.utils.validation import Location

# Free text, in which `${` opens no interpolation, `???` is no missing value and a path names no file.
PROSE_KEYS = frozenset({"question", "answer", "title", "caption", "label", "x_label", "y_label", "claim", "note"})
# OmegaConf's mark for a value that another file or an override has to give.
MISSING = "???"
PACKAGE_HEADER = "# @package"
_WORDS = {"": None, "~": None, "null": None, "true": True, "false": False}
_INTEGER = re.compile(r"[-+]?[0-9]{1,30}(_[0-9]{3})*")
_FLOAT = re.compile(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?")
_DECIMAL_COMMA = "looks like a decimal comma. Write decimals with a point, and put a space after a comma in a list."


@dataclass
class Document:
    """A file as it was read. `package` is what its `# @package` header names."""

    path: Path
    name: str
    data: dict[str, Any] = field(default_factory=dict)
    lines: dict[Location, int] = field(default_factory=dict)
    notices: list[str] = field(default_factory=list)
    package: str | None = None

    def place(self, location: Location) -> str:
        """Return the file's name, and the line of the deepest of these keys that it holds."""
        keys = next((location[:depth] for depth in range(len(location), 0, -1) if location[:depth] in self.lines), ())
        return f"{self.name}, line {self.lines[keys]}" if keys else self.name


def scalar(text: str) -> Any:
    """Return the number, boolean, null or text that unquoted text stands for in YAML 1.2."""
    if text.lower() in _WORDS:
        return _WORDS[text.lower()]
    if _INTEGER.fullmatch(text):
        return int(text)
    if _FLOAT.fullmatch(text):
        return float(text)
    return float(text.replace(".", "")) if re.fullmatch(r"[-+]?\.(inf|nan)", text.lower()) else text


def without_suffix(name: str) -> str:
    """Return a config's name without any `.yaml` or `.yml`."""
    return re.sub(r"\.ya?ml$", "", name)


def read_yaml(path: Path, name: str) -> Document:
    """Return a YAML file's values and their lines. `name` is what errors call the file."""
    text, notices = read_text(path, name)
    document = Document(path, name, notices=notices)
    _read_header(text, document)
    events = yaml.parse(text, Loader=getattr(yaml, "CSafeLoader", yaml.SafeLoader))
    try:
        data = _Builder(events, document).document()
    except yaml.MarkedYAMLError as error:
        raise InputError(_syntax_message(error, text, name)) from None
    except yaml.YAMLError:
        raise InputError(f"{name}: this holds characters that are not text. Save it as UTF-8.") from None
    if not isinstance(data, dict | None):
        raise InputError(f"{name}: the file must be a mapping, with lines such as `key: value`.")
    document.data = data or {}
    return document


def read_text(path: Path, name: str) -> tuple[str, list[str]]:
    """Return a file's text, and a notice if its encoding is a guess."""
    try:
        if path.stat().st_size > MOST_YAML_BYTES:
            raise InputError(f"{name} has {path.stat().st_size:,} bytes; the limit is {MOST_YAML_BYTES:,}.")
        text, encoding = decode(path.read_bytes(), name)
    except OSError as error:
        raise InputError(f"cannot read {name}: {error.strerror}.") from None
    return text, [f"{name} is not UTF-8, and was read as Windows-1252."] if encoding == FALLBACK_ENCODING else []


def _read_header(text: str, document: Document) -> None:
    """Read the `# @package` header. Hydra misses one beneath other comments, but it is surely meant too."""
    for number, line in enumerate(text.splitlines(), start=1):
        if header := re.match(r"\s*#\s*@package\b(.*)", line):
            if len(header[1].split()) != 1:
                raise InputError(f"{document.name}, line {number}: write one package, as in `# @package _global_`.")
            document.package, document.lines[PACKAGE_HEADER,] = header[1].strip(), number
        if line.strip() not in ("", "---") and not line.lstrip().startswith("#"):
            return


def _syntax_message(error: yaml.MarkedYAMLError, text: str, name: str) -> str:
    lines = text.split("\n")
    number = min(error.problem_mark.line if error.problem_mark else 0, len(lines) - 1)
    if re.match(r" *\t", lines[number]):
        return f"{name}, line {number + 1}: this line is indented with a tab. Use spaces."
    hint = " Put text that holds ': ' in quotes." if "mapping values" in str(error.problem) else ""
    opened = f" ({error.context} from line {error.context_mark.line + 1})" if error.context_mark else ""
    return f"{name}, line {number + 1}: this is not valid YAML: {error.problem}{opened}.{hint}"


class _Builder:
    """Builds a document's values from the YAML parser's events, within the limits on size and depth."""

    def __init__(self, events: Iterator[Any], document: Document) -> None:
        self.events = events
        self.target = document
        self.anchors: dict[str, tuple[Any, int, int]] = {}
        self.nodes = 0

    def document(self) -> Any:
        next(self.events)
        if isinstance(next(self.events), yaml.StreamEndEvent):
            return None
        data = self.value(next(self.events), ())
        next(self.events)
        if not isinstance(event := next(self.events), yaml.StreamEndEvent):
            raise self.error(event, "a second document starts here. Keep one to a file.")
        return data

    def value(self, event: Any, location: Location) -> Any:
        before, depth = self.nodes, 0
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                raise self.error(event, f"*{event.anchor} refers to no finished &{event.anchor} above it.")
            value, nodes, depth = self.anchors[str(event.anchor)]
            self.nodes += nodes
        self.nodes += 1
        if self.nodes > MOST_YAML_NODES:
            raise self.error(event, f"the file passes the limit of {MOST_YAML_NODES:,} values, aliases written out.")
        if len(location) + depth > MOST_YAML_DEPTH:
            raise self.error(event, f"this is nested past the limit of {MOST_YAML_DEPTH} levels.")
        if isinstance(event, yaml.AliasEvent):
            return copy.deepcopy(value)
        if event.tag not in (None, "!", "tag:yaml.org,2002:str"):
            raise self.error(event, f"the tag {event.tag} is not supported. Put text that starts with '!' in quotes.")
        if isinstance(event, yaml.ScalarEvent):
            value = event.value if event.style or event.tag else scalar(event.value)
        elif isinstance(event, yaml.SequenceStartEvent):
            value = self.sequence(location)
        else:
            value = self.mapping(location)
        if event.anchor:
            self.anchors[event.anchor] = (value, self.nodes - before, _depth(value))
        return value

    def sequence(self, location: Location) -> list[Any]:
        items: list[Any] = []
        starts: list[Any] = []
        while not isinstance(event := next(self.events), yaml.SequenceEndEvent):
            self.target.lines[(*location, len(items))] = event.start_mark.line + 1
            items.append(self.value(event, (*location, len(items))))
            starts.append(event)
        # [1,2,3] is a list, but [0,5, 1,5] and [0,03] are decimals.
        split = [pair for pair in itertools.pairwise(starts) if _splits_a_number(*pair)]
        for whole, fraction in split:
            if len(split) == len(items) / 2 > 1 or re.fullmatch("0[0-9]+", fraction.value):
                raise self.error(whole, f"{whole.value},{fraction.value} {_DECIMAL_COMMA}")
        return items

    def mapping(self, location: Location) -> dict[str, Any]:
        own: dict[str, Any] = {}
        previous = None
        while not isinstance(event := next(self.events), yaml.MappingEndEvent):
            if not isinstance(event, yaml.ScalarEvent):
                raise self.error(event, "a key must be plain text. Put text that starts with '{' or '[' in quotes.")
            key = event.value
            if previous and _splits_a_number(previous, event):
                raise self.error(event, f"{previous.value},{key} {_DECIMAL_COMMA}")
            if key in own:
                raise self.error(event, f"'{key}' is already set on line {self.target.lines[(*location, key)]}.")
            self.target.lines[(*location, key)] = event.start_mark.line + 1  # type: ignore[union-attr]
            previous = next(self.events)
            own[key] = self.value(previous, (*location, key))
            if key == "<<" and not isinstance(own[key], dict):
                raise self.error(event, "<< merges one mapping, as in `<<: *name`.")
        return {**own.pop("<<", {}), **own}

    def error(self, event: Any, problem: str) -> InputError:
        return InputError(f"{self.target.name}, line {event.start_mark.line + 1}: {problem}")


def _splits_a_number(left: Any, right: Any) -> bool:
    """Return whether two values are digits with only a comma between them, as a decimal comma would make them."""
    if not all(isinstance(event, yaml.ScalarEvent) and not event.style for event in (left, right)):
        return False
    touching = (right.start_mark.line, right.start_mark.column) == (left.end_mark.line, left.end_mark.column + 1)
    return touching and bool(_INTEGER.fullmatch(left.value)) and right.value.isdigit()


def _depth(value: Any) -> int:
    if not isinstance(value, dict | list):
        return 0
    return 1 + max(map(_depth, value.values() if isinstance(value, dict) else value), default=0)
