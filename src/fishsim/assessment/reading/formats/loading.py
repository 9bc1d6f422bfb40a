"""The loading of cells from a text file or a workbook, plain or compressed."""

import gzip
import io
import stat
import zipfile
import zlib
from pathlib import Path

from fishsim.assessment.reading import limits
from fishsim.assessment.reading.cells import Cells
from fishsim.assessment.reading.formats.text_file import read_text
from fishsim.assessment.reading.state import ReadingState
from fishsim.errors import InputError
from fishsim.utils.files import with_home
from fishsim.utils.notes import info

_ZIP_SIGNATURE = b"PK\x03\x04"
_GZIP_SIGNATURE = b"\x1f\x8b"
_OLD_EXCEL_SIGNATURE = b"\xd0\xcf\x11\xe0"


def read_cells(path: Path, reading: ReadingState) -> Cells:
    cells = _read_cells(_unpacked(_read_bytes(path, reading), reading), reading)
    if not cells.height:
        raise reading.error("the file is empty.")
    return cells


def _unpacked(content: bytes, reading: ReadingState) -> bytes:
    """Decompress a gzip file, or a zip file of one table as DATRAS supplies. Return other content unchanged."""
    try:
        if content.startswith(_GZIP_SIGNATURE):
            content = gzip.GzipFile(fileobj=io.BytesIO(content)).read(limits.MOST_BYTES + 1)
        elif content.startswith(_ZIP_SIGNATURE):
            archive = zipfile.ZipFile(io.BytesIO(content))
            # Finder packs each file's attributes as `__MACOSX/._NAME`.
            files = [name for name in archive.namelist() if not Path(name).name.startswith("._")]
            tables = [name for name in files if name.lower().endswith((".csv", ".tsv"))]
            if len(tables) == 1 and not any(name.endswith("workbook.xml") for name in archive.namelist()):
                content = archive.open(tables[0]).read(limits.MOST_BYTES + 1)
    except (OSError, EOFError, RuntimeError, ValueError, zlib.error, zipfile.BadZipFile):
        raise reading.error("this workbook or archive is damaged. Save the table again as xlsx or CSV.") from None
    limits.enforce(reading.name, len(content), limits.MOST_BYTES, "bytes or more", "Keep only date, length and count.")
    return content


def _read_bytes(path: Path, reading: ReadingState) -> bytes:
    try:
        path = with_home(path)
        status = path.stat()
        if not stat.S_ISREG(status.st_mode):
            kind = "a folder" if path.is_dir() else "not an ordinary file"
            raise reading.error(f"this is {kind}. Give a CSV, TSV or xlsx file.")
        limits.enforce(reading.name, status.st_size, limits.MOST_BYTES, "bytes", "Keep only date, length and count.")
        return path.read_bytes()
    except InputError:
        raise
    except FileNotFoundError:
        raise reading.error("there is no such file.") from None
    except (OSError, ValueError) as error:
        raise reading.error(f"cannot read the file ({getattr(error, 'strerror', None) or error}).") from None


def _read_cells(content: bytes, reading: ReadingState) -> Cells:
    if content.startswith(_OLD_EXCEL_SIGNATURE):
        raise reading.error("this is an old .xls workbook, or one with a password. Save it as plain xlsx or as CSV.")
    if content.startswith(_ZIP_SIGNATURE):
        from fishsim.assessment.reading.formats.workbook import read_workbook  # text files need not wait for openpyxl

        return read_workbook(content, reading)
    if reading.options.sheet is not None:
        reading.add(info("option_without_effect", "This is a text file, so the option sheet has no effect."))
    return read_text(content, reading)
