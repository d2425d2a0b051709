"""The keywords, and their text as the command line would have it."""

import difflib
import os
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, TypedDict

from ._cells import cell, is_instance, label
from ._errors import InputError

Path = str | os.PathLike[str]


@dataclass(frozen=True)
class Progress:
    """The state of a run. `value` and `cut_edges` are None until there is a plan."""

    objective: str
    value: float | None
    bound: float
    cut_edges: int | None


class Options(TypedDict, total=False):
    """The keywords of every function: the command line's flags, with `_` for `-`.

    None is the same as leaving one out, but for `time_limit`. The text "none" lifts a rule.
    """

    # Columns
    counts: Sequence[str] | None
    color: str | None
    size: str | None
    id: str | None
    missing: Literal["error", "zero"] | None
    decimal_mark: Literal["point", "comma"] | None
    encoding: str | None
    layer: Sequence[str] | None
    exclude: Sequence[str] | None
    join: Path | Sequence[Path] | None
    join_id: str | None
    # Neighbours
    edges: Path | None
    add_edges: Path | Sequence[Path] | None
    adjacency: Literal["rook", "queen"] | None
    snap: float | None
    link: Iterable[tuple[Hashable, Hashable]] | None
    unlink: Iterable[tuple[Hashable, Hashable]] | None
    link_islands: bool | None
    # Rules
    k: int | None
    tolerance: float | str | None
    min_size: int | str | None
    max_size: int | str | None
    max_margin: int | str | Sequence[int | str] | None
    min_close: int | str | None
    region: str | None
    max_splits: int | str | None
    max_cut_edges: int | str | None
    majority: Sequence[str] | None
    # Objective
    objective: Literal["margin", "share", "close", "moved", "none"] | None
    close_within: float | str | None
    compact: bool | None
    shape: Literal["cut-edges", "polsby-popper"] | None
    # The plan in force, and named districts
    start: Any
    start_column: str | None
    max_moved: int | str | None
    lock: Hashable | Sequence[Hashable]
    allowed: Path | None
    district_rules: Path | None
    # Method and limits
    algorithm: str | None
    decomposition: Path | None
    time_limit: float | str | None
    memory_limit: int | str | None
    threads: int | None
    seed: int | None
    progress: Callable[[Progress], object] | None


FILES = {"join", "edges", "add_edges", "allowed", "district_rules", "decomposition"}
_LISTS = {"counts", "layer", "exclude", "join", "add_edges", "max_margin", "majority", "lock"}
_SWITCHES = {"compact", "link_islands"}
_PAIRS = {"link", "unlink"}
_NOT_TEXT = {"start", "start_column", "progress"}
_ADVICE = {
    "districts": "the number of districts is k",
    "output": "call save() on the result",
    "plot": "call save() on the result",
    "districts_output": "call save(path, districts=True) on the result",
}


def as_text(options: Mapping[str, Any], ids: Callable[[Any], str]) -> dict[str, list[str]]:
    """The values that are given. `ids` gives the id of a unit that `link` or `unlink` names."""
    texts: dict[str, list[str]] = {}
    for name, value in options.items():
        _check_name(name)
        if value is None and name == "time_limit":
            texts[name] = ["none"]
        elif value is None or name in _NOT_TEXT:
            continue
        elif name in _PAIRS:
            texts[name] = [ids(unit) for pair in _items(value) for unit in _pair(name, pair)]
        elif name == "counts" and isinstance(value, str):
            texts[name] = value.split(",")
        elif name == "exclude":
            texts[name] = [part for each in _items(value) for part in _exclusion(each)]
        else:
            texts[name] = [_text(name, v) for v in (_items(value) if name in _LISTS else [value])]
    if "counts" in texts and "color" in texts:
        raise InputError("give `counts` or `color`, not both")
    if texts.get("counts") == []:
        raise InputError("`counts` names no column")
    if "join_id" in texts and not texts.get("join"):
        raise InputError("`join_id` needs `join`")
    return texts


def path_text(name: str, path: Any) -> str:
    """An absolute path, which stays right if the working folder changes."""
    if not isinstance(path, str | os.PathLike):
        raise TypeError(f"`{name}` takes a path, not {type(path).__name__}")
    return os.path.abspath(os.fsdecode(path))


def _check_name(name: str) -> None:
    if name in Options.__annotations__:
        return
    near = difflib.get_close_matches(name, Options.__annotations__, n=1)
    advice = _ADVICE.get(name, f"did you mean `{near[0]}`?" if near else "see pyfcd.Options")
    raise TypeError(f"there is no keyword `{name}`; {advice}")


def _items(value: Any) -> list[Any]:
    is_table = isinstance(value, Mapping) or is_instance(value, "pandas", "DataFrame")
    is_one = is_table or isinstance(value, str | bytes) or not isinstance(value, Iterable)
    return [value] if is_one else list(value)


def _pair(name: str, pair: Any) -> list[Any]:
    units = _items(pair)
    if len(units) != 2:
        raise TypeError(f"`{name}` takes a list of pairs such as [(A, B)], and {pair!r} is no pair")
    return units


def _exclusion(rule: Any) -> list[str]:
    column, equals, pattern = _text("exclude", rule).partition("=")
    if not equals:
        raise InputError(f"exclude={rule!r}: expected a column, = and a pattern")
    return [column, pattern]


def _text(name: str, value: Any) -> str:
    if name in FILES:
        lifts = name in ("allowed", "district_rules") and isinstance(value, str) and value == "none"
        return value if lifts else path_text(name, value)
    if isinstance(value, str) and name not in _SWITCHES:
        return value
    plain = cell(value)
    if name in _SWITCHES and not isinstance(plain, bool):
        raise TypeError(f"`{name}` takes True or False, not {value!r}")
    if name not in _SWITCHES and isinstance(plain, bool | bytes):
        raise TypeError(f"`{name}` takes a number or text, not {type(value).__name__}")
    if name == "time_limit" and plain == "inf":
        return "none"
    return "nan" if plain is None else label(plain)
