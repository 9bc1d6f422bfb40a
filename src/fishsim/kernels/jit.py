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

from fishsim.fingerprint import PACKAGE, code_digest, digest
from fishsim.kernels.cache import cache_folder, compile_lock, is_writable
from fishsim.reads import read_so_far
from fishsim.user_modules import numba_cache_in

F = TypeVar("F", bound=Callable[..., Any])


def _number_functions_apart() -> None:
    """Numba tells functions of one name apart by a count, which starts at 1 in every process.

    Two that different jobs compiled could then get one symbol, and a job that loaded both would run the first for
    the second. That befalls the steps that a factory makes, and a helper before and after an edit.
    Numba has no public setting for this: see its issue 10486, https://github.com/numba/numba/issues/10486.
    """
    FunctionIdentity._unique_ids = itertools.count(secrets.randbits(60))


_number_functions_apart()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_number_functions_apart)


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
    if (source := Path(inspect.getfile(function))).is_file():
        _cache_when_compiled(dispatcher, source)
    return cast(F, dispatcher)


def _cache_when_compiled(dispatcher: Any, source: Path) -> None:
    is_own = source.is_relative_to(PACKAGE)
    # A user's file may be edited, and loaded again, while Python runs.
    code = _own_digest(source) if is_own else code_digest(source)
    load_or_compile = dispatcher.compile

    @cache
    def lock() -> AbstractContextManager[Any]:
        # Numba freezes globals into the code, so what a user's modules have read from files is part of it.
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
