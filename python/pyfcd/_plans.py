"""Plans as users hold them, matched to the rows of an input."""

import json
import os
from collections.abc import Hashable, Iterable, Mapping, Set
from dataclasses import dataclass
from typing import Any

from ._cells import Cell, cell, cells, is_instance, label
from ._errors import InputError
from ._input import Input
from ._options import path_text
from ._results import Frontier, Range, Result, Verdict


@dataclass
class PlanSource:
    """A file, a column of it or of the input, a district for each row, or a whole result."""

    keyword: str
    path: str | None = None
    column: str | None = None
    districts: list[Cell] | None = None
    claim: str | None = None


def claim_source(result: Any) -> PlanSource:
    """What `check` confirms with `certify`: a result, its dict or its file."""
    if isinstance(result, str | os.PathLike):
        return PlanSource("plan", path_text("plan", result))
    fields = result.to_dict() if isinstance(result, Result | Frontier | Range) else result
    if not isinstance(fields, dict):
        raise TypeError(f"`certify` confirms a result or its file, not {type(result).__name__}")
    return PlanSource("plan", claim=json.dumps(fields))


def plan_source(data: Input, keyword: str, plan: Any, column: Any) -> PlanSource:
    """`column` is the value of the keyword that names a column of the plan's file."""
    if isinstance(plan, str) and column is None and plan in data.session.columns():
        data.keep_districts_of(plan)
        return PlanSource(keyword, column=plan)
    if isinstance(plan, str | os.PathLike):
        own_column = column if isinstance(column, str) else None
        return PlanSource(keyword, path_text(keyword, plan), own_column)
    if column is not None:
        raise InputError(f"give `{keyword}` or `{keyword}_column`, not both")

    districts = _by_row(data, keyword, plan)
    _remember(data, keyword, districts)
    return PlanSource(keyword, districts=cells(districts))


def _by_row(data: Input, keyword: str, plan: Any) -> list[Any]:
    if isinstance(plan, Result | Verdict):
        if plan.plan is None:
            raise InputError(f"{keyword}: this result has no plan")
        original = dict(zip(plan._input.keys, plan._input.original_keys, strict=True))
        pairs = [(original[key], district) for key, district in plan.plan.items()]
        return _align(data, data.original_keys, keyword, pairs)
    if is_instance(plan, "gerrychain", "Partition"):
        node = getattr(plan.graph, "original_nx_node_id_for_internal_node_id", lambda own: own)
        pairs = [(node(own), district) for own, district in plan.assignment.items()]
        return _align(data, data.original_keys, keyword, pairs)
    if is_instance(plan, "gerrychain.partition.assignment", "Assignment"):
        is_renumbered = data.units is not None and data.units.original_keys is not None
        if not is_renumbered and data.keys != list(range(len(data.keys))):
            raise InputError(
                f"{keyword}: a Partition's assignment numbers the nodes anew; give the Partition"
            )
    if isinstance(plan, Mapping) or is_instance(plan, "pandas", "Series"):
        return _align(data, data.keys, keyword, plan.items())
    is_unordered = isinstance(plan, Set | bytes) or is_instance(plan, "pandas", "DataFrame")
    if is_unordered or not isinstance(plan, Iterable):
        raise TypeError(
            f"`{keyword}` takes a path, a column's name, a dict, a Series, a list, a result or a "
            f"Partition, not {type(plan).__name__}"
        )
    districts = list(plan)
    if len(districts) not in (len(data.keys), len(data.kept_rows)):
        raise InputError(f"{keyword}: it has {len(districts)} entries for {len(data.keys)} units")
    return districts


def _align(
    data: Input, keys: list[Hashable], keyword: str, pairs: Iterable[tuple[Any, Any]]
) -> list[Any]:
    # In a file, 7 and "7" are one id.
    name = (lambda key: key) if data.units else label
    rows = {name(key): row for row, key in enumerate(keys)}
    districts: dict[int, Any] = {}
    for key, district in pairs:
        row = rows.get(name(key))
        if row is None:
            raise InputError(f"{keyword}: there is no unit {key!r}; units are like {keys[:3]}")
        if row in districts:
            raise InputError(f"{keyword}: the unit {key!r} is listed twice")
        districts[row] = district
    return [districts.get(row) for row in range(len(keys))]


def _remember(data: Input, keyword: str, districts: list[Any]) -> None:
    """Keeps each district, so that it comes back as it was given."""
    try:
        distinct = dict.fromkeys(districts)
    except TypeError as error:
        raise TypeError(f"`{keyword}` must give each unit one district: {error}") from None
    by_label: dict[str, Hashable] = {}
    for district in distinct:
        if cell(district) is None:
            continue
        first = by_label.setdefault(label(district), district)
        if first is not district:
            raise InputError(f"{keyword}: the districts {first!r} and {district!r} read alike")
    data.districts = by_label | data.districts
