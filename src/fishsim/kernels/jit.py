"""Numba decorators whose cache is never stale, and which compile once however many jobs start together."""

import inspect
import os
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from filelock import BaseFileLock, FileLock

from fishsim.fingerprint import code_digest, digest
from fishsim.kernels.cache import cache_folder

F = TypeVar("F", bound=Callable[..., Any])


def step(function: F) -> F:
    """Compile a function that only other compiled code calls.

    It gets no wrapper for Python, which is much of the time that compiling a small function takes.
    """
    return cast(F, numba.njit(error_model="numpy", no_cpython_wrapper=True, no_cfunc_wrapper=True)(function))


def inline(function: F) -> F:
    """As `step`, but always inlined: for the few small functions on a hot path."""
    options = {"error_model": "numpy", "no_cpython_wrapper": True, "no_cfunc_wrapper": True, "forceinline": True}
    return cast(F, numba.njit(**options)(function))


def kernel(function: F) -> F:
    """Compile a function that Python calls, and keep the machine code on disk."""
    return _cached(function)


def lean_kernel(function: F) -> F:
    """As `kernel`, for code that allocates no array and returns none.

    Numba then need not count references to arrays, which can take a third of a kernel's time. Its steps inherit this.
    """
    return _cached(function, _nrt=False)


def _cached(function: F, **options: bool) -> F:
    dispatcher = numba.njit(error_model="numpy", no_cfunc_wrapper=True, **options)(function)
    if numba.config.DISABLE_JIT:
        return function
    source = Path(inspect.getfile(function))
    if source.is_file() and (lock := _cache_lock(source)):
        _enable_cache(dispatcher, lock)
    return cast(F, dispatcher)


@cache
def _cache_lock(source: Path) -> BaseFileLock | None:
    """The lock in this module's cache folder, or None where nothing can be written."""
    folder = cache_folder(digest([code_digest(source), numba.__version__, bool(numba.config.BOUNDSCHECK)]))
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError:
        return None
    return FileLock(folder / "compile.lock", is_singleton=True) if os.access(folder, os.W_OK) else None


def _enable_cache(dispatcher: Any, lock: BaseFileLock) -> None:
    callers_folder = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(Path(lock.lock_file).parent)
    try:
        dispatcher.enable_caching()
    finally:
        numba.config.CACHE_DIR = callers_folder
    load_or_compile = dispatcher.compile

    def compile_once(signature: Any) -> Any:
        with lock:
            return load_or_compile(signature)

    dispatcher.compile = compile_once
