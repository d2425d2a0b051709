"""Values from NumPy, pandas and the like, as the few types that the solver reads."""

import json
import math
import numbers
import sys
from collections.abc import Mapping
from decimal import Decimal
from typing import Any

# Bytes are the JSON of a list or a dict.
Cell = None | bool | int | float | str | bytes

_PLAIN = frozenset({type(None), bool, int, float, str})
_DEEPEST_NESTING = 8


def is_instance(value: object, module: str, name: str) -> bool:
    """`isinstance` that imports nothing: what is not imported has no instances."""
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def cells(values: list[Any]) -> list[Cell]:
    return values if _PLAIN.issuperset(map(type, values)) else [cell(value) for value in values]


def cell(value: Any) -> Cell:
    plain = _plain(value, _DEEPEST_NESTING)
    if isinstance(plain, dict | list):
        return json.dumps(plain, separators=(",", ":")).encode()
    return plain


def label(value: Any) -> str:
    """An id or a district as the solver writes it: `7` and `7.0` are both "7"."""
    plain = cell(value)
    if isinstance(plain, bool):
        return str(plain).lower()
    if isinstance(plain, float) and plain.is_integer():
        return str(int(plain))
    return plain.decode() if isinstance(plain, bytes) else str(plain).strip()


def _plain(value: Any, depth: int) -> None | bool | int | float | str | dict[str, Any] | list[Any]:
    if value is None or isinstance(value, bool | str):
        return value
    if is_instance(value, "numpy", "ndarray") or is_instance(value, "numpy", "generic"):
        value = value.tolist()
        if value is None or isinstance(value, bool):
            return value
    if isinstance(value, numbers.Integral):
        return int(value)
    if isinstance(value, numbers.Real | Decimal):
        number = float(value)
        if math.isfinite(number):
            return int(number) if number.is_integer() else number
        return None if math.isnan(number) else str(number)
    if depth and isinstance(value, Mapping):
        return {str(key): _plain(member, depth - 1) for key, member in value.items()}
    if depth and isinstance(value, list | tuple):
        return [_plain(member, depth - 1) for member in value]
    pandas = sys.modules.get("pandas")
    return None if pandas and (value is pandas.NA or value is pandas.NaT) else str(value)
