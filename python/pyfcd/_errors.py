"""Exceptions and warnings."""

import contextlib
import os
import sys
import warnings
from collections.abc import Iterable, Iterator
from types import FrameType

from ._native import Refusal


class InputError(ValueError):
    """The input, a plan or a keyword's value cannot be used. The message says where and why."""


class InputWarning(UserWarning):
    """Something was rounded, repaired, guessed or cut short."""


def warn(notices: Iterable[str]) -> None:
    """Issues each as a warning at the caller's own line."""
    level, package = 1, os.path.dirname(__file__) + os.sep
    frame: FrameType | None = sys._getframe()
    while frame and frame.f_code.co_filename.startswith((package, contextlib.__file__)):
        level, frame = level + 1, frame.f_back
    for notice in notices:
        warnings.warn(notice, InputWarning, stacklevel=level)


@contextlib.contextmanager
def input_errors() -> Iterator[None]:
    """Raises what the solver refuses as an `InputError`, with the notices that may explain it."""
    try:
        yield
    except Refusal as refusal:
        message, notices = refusal.args
        error = InputError(message)
        for notice in notices:
            error.add_note(notice)
        raise error from None
