"""The working folder and import path that a model's runs use, which may differ from the caller's."""

import os
import sys
from pathlib import Path
from typing import Any

from fishsim.models import Model
from fishsim.models.registry import where_found
from fishsim.plugins.user_modules import import_folders_of, working_folder_of
from fishsim.tracking.reads import entered_folders, listen


class RunEnvironment:
    """A context manager that sets the working folder and import path for one model's runs.

    It is entered at every design point, so it makes few system calls.
    """

    def __init__(self, model: Model[Any]) -> None:
        listen()
        found = where_found(model)
        self.callers_folder = Path.cwd()
        self._outside = str(self.callers_folder)
        self._inside = str((found and working_folder_of(found.file)) or self._outside)
        self._imports = [folder for folder in import_folders_of(found.file) if folder not in sys.path] if found else []

    def __enter__(self) -> None:
        sys.path += self._imports
        if self._inside != self._outside:
            _change_folder(self._inside)

    def __exit__(self, *exception: object) -> None:
        for folder in self._imports:
            if folder in sys.path:
                sys.path.remove(folder)
        if entered_folders or self._inside != self._outside:
            _change_folder(self._outside)

    def reset(self) -> None:
        """Undo a run's change of folder, so that the next run does not depend on how runs are split into jobs."""
        if entered_folders:
            _change_folder(self._inside)


def _change_folder(folder: str) -> None:
    os.chdir(folder)
    entered_folders.clear()
