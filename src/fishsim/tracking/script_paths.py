"""Finds the paths that are written in a script of another language, such as R or the shell, by its words alone."""

import re
from collections.abc import Iterator
from pathlib import Path

SCRIPT_SUFFIXES = (".sh", ".bash", ".zsh", ".r", ".jl", ".m", ".pl", ".rb", ".js", ".awk", ".sql", ".do")
_COMMENT = re.compile(r"(^|\s)#.*")
# Quoted text, which may hold spaces, or a bare word.
_QUOTED, _BARE = re.compile(r"""(["'])(?P<text>[^"']+)\1"""), re.compile(r"(?P<text>[\w.~/$-]+)")
_WRITES = re.compile(
    r"(write|save|sink|export|unlink|file\.remove|png|pdf|svg)[\w.]*\(|\b(rm|touch|tee)\s|>\s*\Z", re.I
)


def paths_in_script(script: Path) -> Iterator[tuple[str, bool]]:
    """Yield each text that could be a path, and whether what stands before it on its line seems to write it."""
    is_shell = script.suffix.lower().endswith("sh")
    for line in script.read_text(errors="replace").splitlines():
        code = _COMMENT.sub("", line)
        # In most languages a bare word such as `read.csv` is a name, and not a file.
        for found in (*_QUOTED.finditer(code), *(_BARE.finditer(code) if is_shell else ())):
            if "$" not in (text := found["text"]) and "." in text:
                yield text, bool(_WRITES.search(code[: found.start()].rstrip("\"'")))
