"""A context of libdatesat."""
from __future__ import annotations

import ctypes
import datetime
import functools
import os
import threading
import warnings
from concurrent import futures
from pathlib import Path
from typing import Any, Callable, Mapping

# make install writes the library's place here.
_INSTALLED = ""


class DateSatError(Exception):
    """The problem or an option is wrong, or the solver failed."""


@functools.lru_cache(maxsize=None)
def library() -> ctypes.CDLL:
    package = Path(__file__).resolve().parent
    places = [_INSTALLED, package / "libdatesat.so", package.parent.parent.parent / "build" / "libdatesat.so"]
    path = os.environ.get("DATESAT_LIBRARY") or next(
        (place for place in map(str, places) if os.path.isfile(place)), "libdatesat.so.0")
    try:
        loaded = ctypes.CDLL(path)
    except OSError as error:
        raise DateSatError(f"cannot load libdatesat; set DATESAT_LIBRARY: {error}") from error
    context, text = ctypes.c_void_p, ctypes.c_char_p
    signatures: dict[str, list[Any]] = {
        "new": [context], "free": [None, context], "interrupt": [ctypes.c_bool, context],
        "set_option": [ctypes.c_int, context, text, text], "feed": [ctypes.c_int, context, text],
        "run_text": [ctypes.c_int, context, text, text, ctypes.c_size_t], "lower": [text, context],
        "error": [text, context], "output": [text, context], "diagnostics": [text, context]}
    for name, (result, *arguments) in signatures.items():
        function = getattr(loaded, f"datesat_{name}")
        function.restype, function.argtypes = result, arguments
    return loaded


@functools.lru_cache(maxsize=None)
def _worker(process: int) -> futures.Executor:
    """To start a thread takes longer than a small check. A fork has none of its parent's."""
    return futures.ThreadPoolExecutor(1, f"datesat-{process}")


class Context:
    """For one thread at a time."""

    def __init__(self) -> None:
        self._handle = None
        self._library = library()
        self._handle = self._library.datesat_new()
        if not self._handle:
            raise MemoryError

    def close(self, *_: object) -> None:
        if self._handle:
            self._library.datesat_free(self._handle)
        self._handle = None

    __del__ = __exit__ = close

    def __enter__(self) -> Context:
        return self

    def set_options(self, options: Mapping[str, object]) -> None:
        """None leaves one as it is."""
        for name, value in options.items():
            if name == "bounds" and isinstance(value, (tuple, list)):
                are_dates = [type(end) for end in value] == [datetime.date] * 2
                first, last = value if are_dates else ("2026-01-01", "2026-12-31")
                raise DateSatError(f'bounds are one string, as in bounds="{first}..{last}"')
            text = (str(value).lower() if isinstance(value, bool) else
                    f"{value:f}" if isinstance(value, float) else str(value))
            if value is not None:
                self._library.datesat_set_option(self._handle, name.encode(), text.encode())
                self._output()

    def run(self, name: str, text: str) -> str:
        """A whole input, which is a problem of its own."""
        data = text.encode()
        return self._wait_for(
            lambda: self._library.datesat_run_text(self._handle, name.encode(), data, len(data)))

    def feed(self, commands: str, may_take_long: bool = False) -> str:
        if "\0" in commands:
            raise DateSatError("a name or a string has a NUL in it")
        if may_take_long:
            return self._wait_for(lambda: self._library.datesat_feed(self._handle, commands.encode()))
        self._library.datesat_feed(self._handle, commands.encode())
        return self._output()

    def lower(self) -> str:
        dump: bytes | None = self._library.datesat_lower(self._handle)
        self._output()
        return (dump or b"").decode(errors="replace")

    def _wait_for(self, work: Callable[[], object]) -> str:
        """Python hears Ctrl-C only in its main thread, and only while that is not in a C function."""
        if threading.current_thread() is not threading.main_thread():
            work()
            return self._output()
        job = _worker(os.getpid()).submit(work)
        try:
            job.result()
        finally:
            while not job.done():
                self._library.datesat_interrupt(self._handle)
                futures.wait([job], 0.01)
        return self._output()

    def _output(self) -> str:
        error, diagnostics, output = (str(read(self._handle), errors="replace") for read in (
            self._library.datesat_error, self._library.datesat_diagnostics, self._library.datesat_output))
        if error:
            raise DateSatError(error)
        for line in diagnostics.splitlines():
            warnings.warn(line, stacklevel=5)
        return output
