"""The keywords, and their values as JSON. The native half parses and judges them."""

import json
import os
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, TypedDict

from ._cells import cell, is_instance

Path = str | os.PathLike[str]


@dataclass(frozen=True)
class Progress:
    """The state of a run. `value` and `cut_edges` are None until there is a plan.

    For a sample, `objective` is "sample", `value` the plans so far, and `bound` those wanted.
    """

    objective: str
    value: float | None
    bound: float
    cut_edges: int | None


Objective = Literal[
    "margin", "share", "close", "proportional", "communities", "moved", "splits", "distance", "none"
]


class Options(TypedDict, total=False):
    """The keywords of every function: the command line's flags, with `_` for `-`.

    None is the same as leaving one out, but for `time_limit`. The text "none" lifts a rule.
    """

    config: Path | None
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
    include: Sequence[str] | None
    add_map: Path | Sequence[Path] | None
    join: Path | Sequence[Path] | None
    join_id: str | None
    join_where: Sequence[str] | None
    spread: Path | Sequence[Path] | None
    plan_id: str | None
    accept: Sequence[str] | None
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
    region: str | Sequence[str] | None
    max_splits: int | str | Sequence[int | str] | None
    max_splits_each: int | str | Sequence[int | str] | None
    within: str | None
    max_cut_edges: int | str | None
    majority: Sequence[str] | None
    limit: str | Sequence[str] | None
    together: str | Sequence[str] | None
    # Wins and elections
    election: str | Sequence[str] | Mapping[str, Sequence[str]] | None
    wins: str | Sequence[str] | None
    min_close: int | str | Sequence[int | str] | None
    # Communities
    communities: Path | None
    min_communities: int | str | None
    keep_share: float | str | None
    # Objective
    objective: Objective | None
    close_within: float | str | None
    compact: bool | None
    shape: Literal["cut-edges", "polsby-popper", "none"] | None
    # The plan in force, and named districts
    start: Any
    start_column: str | None
    max_moved: int | str | None
    lock: Hashable | Sequence[Hashable]
    allowed: Path | None
    district_rules: Path | None
    travel: Path | None
    max_distance: float | str | None
    max_added_distance: float | str | None
    # Method and limits
    certify: bool | None
    algorithm: str | None
    decomposition: Path | None
    time_limit: float | str | None
    memory_limit: int | str | None
    threads: int | None
    seed: int | None
    progress: Callable[[Progress], object] | None
    # Files and pictures
    force: bool | None
    show_points: bool | None
    title: str | None
    names: Path | Sequence[Path] | None
    palette: Sequence[str] | Mapping[str, str] | None


def as_json(options: Mapping[str, Any], ids: Callable[[Any], str]) -> str:
    """`ids` gives the id of a unit that `link` or `unlink` names."""
    plain: dict[str, Any] = {}
    for name, value in options.items():
        if name in ("start", "progress"):
            continue
        if value is None:
            plain[name] = "none" if name == "time_limit" else None
        elif name in ("link", "unlink"):
            plain[name] = [_pair(name, pair, ids) for pair in _items(value)]
        elif name == "palette" and isinstance(value, Mapping):
            plain[name] = [f"{color}={paint}" for color, paint in value.items()]
        elif name == "election" and isinstance(value, Mapping):
            plain[name] = [f"{key}={','.join(_items(columns))}" for key, columns in value.items()]
        else:
            plain[name] = _plain(name, value)
    return json.dumps(plain)


def path_text(name: str, path: Any) -> str:
    """An absolute path, which stays right if the working folder changes."""
    if not isinstance(path, str | os.PathLike):
        raise TypeError(f"`{name}` takes a path, not {type(path).__name__}")
    return os.path.abspath(os.fsdecode(path))


def _is_one(value: Any) -> bool:
    is_table = isinstance(value, Mapping) or is_instance(value, "pandas", "DataFrame")
    return is_table or isinstance(value, str | bytes) or not isinstance(value, Iterable)


def _items(value: Any) -> list[Any]:
    return [value] if _is_one(value) else list(value)


def _pair(name: str, pair: Any, ids: Callable[[Any], str]) -> list[str] | str:
    if isinstance(pair, str) and "," in pair:
        return pair
    units = _items(pair)
    if len(units) != 2:
        raise TypeError(f"`{name}` takes a list of pairs such as [(A, B)], and {pair!r} is no pair")
    return [ids(unit) for unit in units]


def _plain(name: str, value: Any) -> Any:
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if not _is_one(value):
        return [_plain(name, item) for item in value]
    if isinstance(value, Iterable) and not isinstance(value, str):
        raise TypeError(f"`{name}` cannot take a {type(value).__name__}")
    plain = cell(value)
    return "nan" if plain is None else plain
