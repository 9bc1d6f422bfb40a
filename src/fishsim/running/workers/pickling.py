"""Pickling of a model for a worker, which is a new Python process that shares nothing with the caller.

cloudpickle does the work. It is extended here because by itself it would copy a model that the worker should load from
its file, would import the user's modules afresh without their changes in memory, and cannot pickle locks.
"""

import functools
import io
import pickle
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import cloudpickle

from fishsim.errors import InputError, SetupError
from fishsim.models import Model
from fishsim.models.registry import load_model, where_found
from fishsim.plugins.user_modules import MODULE_PREFIX
from fishsim.tracking.libraries import is_library

_CACHED_FUNCTION = type(functools.cache(len))
_LOCKS = {type(threading.Lock()): threading.Lock, type(threading.RLock()): threading.RLock}


def pack(work: object, model: Model[Any]) -> bytes:
    """Pickle `work`, which refers to the model, for a worker.

    The worker loads the model from its file if it has one. Any other model is copied into the pickle.

    Raises:
        SetupError: The model holds something that cannot be copied, such as a connection to a database.
    """
    if not where_found(model):
        # Copy the user's modules too: they may have been changed in memory, or on disk, since they were imported.
        with suppress(Exception), _own_modules_by_value():
            return _pickled(work)
    try:
        return _pickled(work)
    except Exception as error:
        raise SetupError(cannot_send(error)) from error


def cannot_send(error: Exception) -> str:
    """Return the error message for a model that cannot be pickled or unpickled."""
    return (
        f"the model cannot be sent to another process ({type(error).__name__}: {error}). "
        "Open files and connections inside its function, or put it in a file in models/."
    )


def _pickled(work: object) -> bytes:
    buffer = io.BytesIO()
    _Pickler(buffer, protocol=pickle.HIGHEST_PROTOCOL).dump(work)
    return buffer.getvalue()


class _Pickler(cloudpickle.Pickler):  # type: ignore[misc]
    def reducer_override(self, value: Any) -> Any:
        if isinstance(value, Model) and (found := where_found(value)):
            return _loaded, (found.origin, found.compiled, found.module)
        if type(value) is _CACHED_FUNCTION and _goes_by_value(value.__module__):
            return _cached, (value.__wrapped__, value.cache_parameters())
        if type(value) in _LOCKS:
            return _LOCKS[type(value)], ()
        return super().reducer_override(value)


def _loaded(origin: str, compiled: Path | None, module: str) -> Model[Any]:
    found = load_model(origin, compiled)
    if found.module != module:
        raise InputError(f"{found.file} was edited while its runs were being made. Run them again.")
    return found.model


def _cached(function: Callable[..., Any], settings: dict[str, Any]) -> Callable[..., Any]:
    return functools.lru_cache(**settings)(function)


def _goes_by_value(module: str) -> bool:
    return module == "__main__" or module in cloudpickle.list_registry_pickle_by_value()


@contextmanager
def _own_modules_by_value() -> Iterator[None]:
    """Make cloudpickle copy the user's own modules within the block, instead of referring to them by name."""
    own, project = [], Path.cwd()
    for name, module in list(sys.modules.items()):
        file = str(getattr(module, "__dict__", {}).get("__file__"))
        is_own = file.endswith(".py") and not is_library(file, project) and not name.startswith(MODULE_PREFIX)
        if is_own and module.__name__ == name and not _goes_by_value(name):
            cloudpickle.register_pickle_by_value(module)
            own.append(module)
    try:
        yield
    finally:
        for module in own:
            cloudpickle.unregister_pickle_by_value(module)
