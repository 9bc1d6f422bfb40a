"""Numba decorators whose cache is never stale, and which compile once however many jobs start together."""

import inspect
import itertools
import os
import secrets
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core.bytecode import FunctionIdentity

from fishsim.kernels.cache import cache_folder, compile_lock, is_writable
from fishsim.plugins.numba_cache import numba_cache_in
from fishsim.tracking.code_digests import code_digest
from fishsim.tracking.reads import read_so_far
from fishsim.utils.hashing import digest
from fishsim.utils.locations import PACKAGE

F = TypeVar("F", bound=Callable[..., Any])


def _randomise_function_ids() -> None:
    """Start numba's function counter at a random value, so that symbol names differ between processes.

    Numba tells functions of the same name apart by a counter, which starts at 1 in every process. Two functions
    compiled by different jobs could then get the same symbol, and a job that loaded both would run the first in place
    of the second. This affects functions made by a factory, and a helper's versions before and after an edit. Numba has
    no public setting for this: see its issue 10486, https://github.com/numba/numba/issues/10486.
    """
    FunctionIdentity._unique_ids = itertools.count(secrets.randbits(60))


_randomise_function_ids()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_randomise_function_ids)


def step(function: F) -> F:
    """Compile a function that only other compiled code calls.

    It gets no wrapper for Python, which is much of the time that compiling a small function takes.
    """
    return cast(F, numba.njit(error_model="numpy", no_cpython_wrapper=True, no_cfunc_wrapper=True)(function))


def inline(function: F) -> F:
    """Compile a function as `step` does, but always inline it. Use this for the few small functions on a hot path."""
    options = {"error_model": "numpy", "no_cpython_wrapper": True, "no_cfunc_wrapper": True, "forceinline": True}
    return cast(F, numba.njit(**options)(function))


def kernel(function: F) -> F:
    """Compile a function that Python calls, and cache the machine code on disk."""
    return _cached(function)


def lean_kernel(function: F) -> F:
    """Compile a function as `kernel` does, provided that it neither allocates nor returns an array.

    Numba then need not count references to arrays, which can take a third of a kernel's time. Its steps inherit this.
    """
    return _cached(function, _nrt=False)


def _cached(function: F, **options: bool) -> F:
    dispatcher = numba.njit(error_model="numpy", no_cfunc_wrapper=True, **options)(function)
    if numba.config.DISABLE_JIT:
        return function
    if (source := Path(inspect.getfile(function))).is_file():
        _cache_when_compiled(dispatcher, source)
    return cast(F, dispatcher)


def _cache_when_compiled(dispatcher: Any, source: Path) -> None:
    """Make a numba dispatcher compile under a lock, and cache in a folder named by a hash of what it depends on."""
    is_own = source.is_relative_to(PACKAGE)
    # Only fishsim's own hashes are cached: a user's file may be edited and reloaded while Python runs.
    code = _own_digest(source) if is_own else code_digest(source)
    load_or_compile = dispatcher.compile

    @cache
    def lock() -> AbstractContextManager[Any]:
        # Numba freezes globals into the code, so the hash covers the files that a user's modules have read.
        data = [] if is_own else sorted(read_so_far().items())
        folder = cache_folder(digest([code, data, numba.__version__, bool(numba.config.BOUNDSCHECK)]))
        if not is_writable(folder):
            return nullcontext()
        with numba_cache_in(folder):
            dispatcher.enable_caching()
        return compile_lock(folder)

    def compile_once(signature: Any) -> Any:
        with lock():
            return load_or_compile(signature)

    dispatcher.compile = compile_once


_own_digest = cache(code_digest)
