"""A time limit behind the size limits, since no count foretells how long algebra with symbols will take."""

import ctypes
import threading
import time
from collections.abc import Callable
from functools import wraps
from typing import ParamSpec, TypeVar

from ..errors import LinearSystemError

Arguments = ParamSpec("Arguments")
Answer = TypeVar("Answer")

MOST_SECONDS = 10.0
"""Of processor time, so that a busy machine does not turn an answer into a refusal."""

POLL_SECONDS = 0.1

REPEAT_SECONDS = 1.0
"""Between interruptions, since compiled code can lose one."""

_state = threading.local()


class _OutOfTime(BaseException):
    """No `Exception`, so that it passes through SymPy's handlers as Ctrl-C does."""


def patient(instead: str) -> Callable[[Callable[Arguments, Answer]], Callable[Arguments, Answer]]:
    """Make a function give up after `MOST_SECONDS`. `instead` names the numeric function that its refusals offer."""

    def decorate(function: Callable[Arguments, Answer]) -> Callable[Arguments, Answer]:
        @wraps(function)
        def limited(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Answer:
            if getattr(_state, "instead", None):  # the outer call keeps the time
                return function(*args, **kwargs)
            _state.instead = instead
            try:
                return _watched(lambda: function(*args, **kwargs))
            except _OutOfTime:
                raise too_large(
                    f"the working was stopped after {MOST_SECONDS:g} s", "Give some symbols values"
                ) from None
            finally:
                _state.instead = None

        return limited

    return decorate


def too_large(why: str, remedy: str) -> LinearSystemError:
    """Return the refusal of a problem's size, which names the numeric function for the one being worked."""
    return LinearSystemError(
        f"This is too large to work by hand: {why}. {remedy}, or use the numeric `{_state.instead}`."
    )


def _watched(work: Callable[[], Answer]) -> Answer:
    """Interrupt the work from a second thread. A signal would reach only the main thread, and not on Windows."""
    worker, deadline = ctypes.c_ulong(threading.get_ident()), time.process_time() + MOST_SECONDS
    finished, interrupted, turn = threading.Event(), threading.Event(), threading.Lock()

    def watch(deadline: float) -> None:
        while not finished.wait(POLL_SECONDS):
            with turn:
                if time.process_time() > deadline and not finished.is_set():
                    interrupted.set()
                    ctypes.pythonapi.PyThreadState_SetAsyncExc(worker, ctypes.py_object(_OutOfTime))
                    deadline = time.process_time() + REPEAT_SECONDS

    watcher = threading.Thread(target=watch, args=(deadline,), daemon=True)
    try:
        try:
            watcher.start()
            return work()
        finally:
            with turn:
                finished.set()
            watcher.join()  # an interruption that is already on its way arrives here, not in the caller
    except Exception:
        if interrupted.is_set():  # inside NumPy, it turns into a SystemError
            raise _OutOfTime from None
        raise
    finally:
        finished.set()  # in case the interruption came just before the first attempt
