"""The package that users' files are modules of, so that pickle can find their functions in another process.

A module's name holds its file's path. A worker of joblib, multiprocessing or fishsim that is asked for one imports this
package first, which teaches it to run that file.
"""

import sys
from contextlib import chdir
from importlib.abc import Loader
from importlib.machinery import ModuleSpec
from types import ModuleType

from fishsim.plugins.user_modules import MODULE_PREFIX, file_of_module, run_file
from fishsim.tracking.source_paths import project_of

__path__: list[str] = []


class _Importer(Loader):
    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name.startswith(MODULE_PREFIX) else None

    def exec_module(self, module: ModuleType) -> None:
        file = file_of_module(module.__name__)
        # This puts the real module in `sys.modules`, from where the import takes it.
        with chdir(project_of(file)):
            loaded = run_file(file)
        if loaded.__name__ != module.__name__:
            raise ImportError(f"{file} was edited while its code was running. Run it again.")


sys.meta_path.append(_Importer())
