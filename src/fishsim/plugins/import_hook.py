"""An import hook that loads a user's file by its module's name, so that another process can unpickle its functions.

A user's file is loaded as a submodule of this one, under a name that encodes the file's path. When a worker of joblib,
multiprocessing or fishsim imports that name, Python imports this module first, which installs the hook.
"""

import sys
from contextlib import chdir
from importlib.abc import Loader
from importlib.machinery import ModuleSpec
from types import ModuleType

from fishsim.plugins.user_modules import MODULE_PREFIX, file_of_module, run_file
from fishsim.tracking.source_paths import project_of

# This makes the module a package, which can have submodules.
__path__: list[str] = []


class _UserFileImporter(Loader):
    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name.startswith(MODULE_PREFIX) else None

    def exec_module(self, module: ModuleType) -> None:
        file = file_of_module(module.__name__)
        # This puts the real module in `sys.modules`, from where the import takes it.
        with chdir(project_of(file)):
            loaded = run_file(file)
        if loaded.__name__ != module.__name__:
            raise ImportError(f"{file} was edited while its code was running. Run it again.")


sys.meta_path.append(_UserFileImporter())
