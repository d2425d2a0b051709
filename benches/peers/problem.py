"""What the peers share: the instance, and their command line."""

import argparse
import json
import sys
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any


@dataclass(frozen=True)
class Majority:
    districts: int
    surplus: list[float]
    """For each vertex, its group less the wanted share of its total."""
    total: list[int]


@dataclass(frozen=True)
class Problem:
    k: int
    min_size: int
    max_size: int
    sizes: list[int]
    columns: list[list[int]]
    """For each colour, its count at each vertex. There are at least two."""
    edges: list[tuple[int, int]]
    regions: list[str | None]
    start: list[int | None]
    """For each vertex, its district in the plan in force."""
    max_splits: int
    max_cut_edges: int
    majorities: list[Majority]


@dataclass(frozen=True)
class Answer:
    """The benchmark takes a plan's measures from `fcd-cli check`, not from the peer."""

    status: str
    assignment: list[int] | None = None
    steps_per_second: float | None = None


def read(path: Path) -> Problem:
    file = json.loads(path.read_text(encoding="utf-8"))
    vertices: list[dict[str, Any]] = [
        {"color": v} if isinstance(v, str) else v for v in file["vertices"]
    ]
    counts = [v.get("counts") or ({v["color"]: 1} if "color" in v else {}) for v in vertices]
    sizes = [v.get("size", sum(own.values())) for v, own in zip(vertices, counts, strict=True)]
    columns = [[own.get(name, 0) for own in counts] for name in sorted(set().union(*counts))]
    columns += [[0] * len(sizes)] * (2 - len(columns))
    least, most = file.get("min_size"), file.get("max_size")
    places = {district["label"]: at for at, district in enumerate(file.get("districts", []))}
    return Problem(
        k=file["k"],
        min_size=1 if least is None else least,
        max_size=sum(sizes) if most is None else most,
        sizes=sizes,
        columns=columns,
        edges=[(u, v) for u, v in file["edges"]],
        regions=[v.get("region") for v in vertices],
        start=[places.get(v.get("start")) for v in vertices],
        max_splits=file.get("max_splits", sys.maxsize),
        max_cut_edges=file.get("max_cut_edges", sys.maxsize),
        majorities=[majority(rule, vertices) for rule in file.get("majorities", [])],
    )


def majority(rule: dict[str, Any], vertices: list[dict[str, Any]]) -> Majority:
    group = [v["attributes"][rule["group"]] for v in vertices]
    total = [v["attributes"][rule["total"]] for v in vertices]
    share = rule["percent"] / 100
    surplus = [own - share * everyone for own, everyone in zip(group, total, strict=True)]
    return Majority(rule["districts"], surplus, total)


def margin(totals: Iterable[int]) -> int:
    *_, second, first = sorted(totals)
    return first - second


def main(solve: Callable[[Problem, argparse.Namespace], Answer]) -> None:
    parser = argparse.ArgumentParser()
    parser.add_argument("instance", type=Path)
    parser.add_argument("--seconds", type=float, default=30)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--workers", type=int, default=2)
    options = parser.parse_args()
    problem = read(options.instance)
    began = time.perf_counter()
    answer = solve(problem, options)
    print(json.dumps({"seconds": time.perf_counter() - began, **vars(answer)}))
