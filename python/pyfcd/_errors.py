"""Exceptions and warnings, in words that name keywords where the solver names flags."""

import contextlib
import os
import re
import sys
import warnings
from collections.abc import Iterable, Iterator
from types import FrameType

from ._native import Refusal


class InputError(ValueError):
    """The input, a plan or a keyword's value cannot be used. The message says where and why."""


class InputWarning(UserWarning):
    """Something was rounded, repaired, guessed or cut short."""


_PHRASES = {
    "--counts A,B": 'counts=["A", "B"]',
    "--color COLUMN": 'color="COLUMN"',
    "--decimal-mark point": 'decimal_mark="point"',
    "--decimal-mark comma": 'decimal_mark="comma"',
    "--edges FILE": 'edges="FILE"',
    "--encoding utf-8": 'encoding="utf-8"',
    "--join FILE.csv": 'join="FILE.csv"',
    "--link A,B": "link=[(A, B)]",
    "--missing zero": 'missing="zero"',
    "--shape polsby-popper": 'shape="polsby-popper"',
    "--snap DISTANCE": "snap=DISTANCE",
    "--tolerance 1%": 'tolerance="1%"',
    "`frontier --plans FOLDER` saves each one": "give one of its `plans`",
}
# Quoted text is the user's own, and stays as it is.
_FLAG = re.compile(
    '"[^"]*"|'
    + "|".join(map(re.escape, _PHRASES))
    + r"|(?<!\S)(?:--(?P<name>[a-z]+(?:-[a-z]+)*)|-k\b)(?: (?P<number>\d[\d.e-]*(?<=\d)))?"
)


def with_keywords(message: str) -> str:
    """The message with each flag, such as `--max-size 5`, as a keyword: `max_size=5`."""

    def keyword(match: re.Match[str]) -> str:
        if match[0].startswith('"') or match[0] in _PHRASES:
            return _PHRASES.get(match[0], match[0])
        name = (match["name"] or "k").replace("-", "_")
        return f"{name}={match['number']}" if match["number"] else f"`{name}`"

    return _FLAG.sub(keyword, message)


def warn(notices: Iterable[str]) -> None:
    """Issues each as a warning at the caller's own line."""
    level, package = 1, os.path.dirname(__file__) + os.sep
    frame: FrameType | None = sys._getframe()
    while frame and frame.f_code.co_filename.startswith((package, contextlib.__file__)):
        level, frame = level + 1, frame.f_back
    for notice in notices:
        warnings.warn(with_keywords(notice), InputWarning, stacklevel=level)


@contextlib.contextmanager
def input_errors() -> Iterator[None]:
    """Raises what the solver refuses as an `InputError`, with the notices that may explain it."""
    try:
        yield
    except Refusal as refusal:
        message, notices = refusal.args
        error = InputError(with_keywords(message))
        for notice in notices:
            error.add_note(with_keywords(notice))
        raise error from None
