"""Prints a benchmark instance. `-m` is within CP-SAT's reach; `-l` and `-xl` test scale.

Published figures name a family and a seed, so the order of the random draws must not change.
"""

import argparse
import json
import math
from collections.abc import Iterator
from random import Random
from typing import NamedTuple

Edge = tuple[int, int]
HUBS = 5


class Family(NamedTuple):
    vertices: int
    colors: int
    k: int
    tolerance_percent: int | None = None


FAMILIES = {
    "path-m": Family(300, 3, 8),
    "cycle-m": Family(200, 3, 6, 25),
    "star-m": Family(200, 4, 20),
    "caterpillar-m": Family(300, 3, 12),
    "tree-m": Family(300, 2, 8),
    "near-tree-m": Family(120, 4, 4, 30),
    "theta-m": Family(120, 3, 5, 25),
    "strip-m": Family(60, 2, 4, 10),
    "hubs-m": Family(300, 3, 4, 50),
    "grid-m": Family(36, 3, 4, 0),
    "path-l": Family(50_000, 7, 61),
    "path-xl": Family(1_000_000, 2, 100),
    "cycle-l": Family(20_000, 3, 10, 10),
    "star-l": Family(1_000_000, 7, 1000),
    "caterpillar-l": Family(50_000, 3, 50),
    "tree-l": Family(10_000, 2, 10),
    "near-tree-l": Family(1000, 7, 4, 30),
    "theta-l": Family(900, 3, 5, 10),
    "strip-l": Family(300, 2, 20, 10),
    "hubs-l": Family(100_000, 3, 4, 50),
    "grid-l": Family(50_176, 2, 10, 1),
}


def chain(first: int, end: int) -> Iterator[Edge]:
    return zip(range(first, end - 1), range(first + 1, end), strict=True)


def edges_of(shape: str, n: int, rng: Random) -> list[Edge]:
    """Each edge has its smaller end first."""
    edges: list[Edge] = []
    match shape:
        case "path" | "cycle":
            edges += chain(0, n)
            edges += [(0, n - 1)] if shape == "cycle" else []
        case "star":
            edges += ((0, leaf) for leaf in range(1, n))
        case "caterpillar":
            edges += chain(0, n // 10)
            edges += ((rng.randrange(n // 10), leaf) for leaf in range(n // 10, n))
        case "tree" | "near-tree":
            edges += ((rng.randrange(max(child - 6, 0), child), child) for child in range(1, n))
            while shape == "near-tree" and len(edges) - (n - 1) < 3:
                ends = rng.sample(range(n), 2)
                edges += {(min(ends), max(ends))} - set(edges)
        case "theta":
            ring = 2 * n // 3
            edges += [*chain(0, ring), (0, ring - 1), (0, ring), (n // 3, n - 1), *chain(ring, n)]
        case "strip" | "grid":
            width = 3 if shape == "strip" else math.isqrt(n)
            edges += ((u, v) for u, v in chain(0, n) if v % width > 0)
            edges += ((u, u + width) for u in range(n - width))
        case "hubs":
            for v in range(HUBS, n):
                degree = 2 if rng.random() < 0.1 else 1
                edges += ((hub, v) for hub in rng.sample(range(HUBS), degree))
    return edges


def paint(n: int, edges: list[Edge], colors: int, copy_chance: float, rng: Random) -> list[str]:
    """Vertices often copy an earlier neighbour's colour, which makes clusters."""
    models: dict[int, list[int]] = {}
    for u, v in edges:
        models.setdefault(v, []).append(u)
    names = [chr(ord("a") + color) for color in range(colors)]
    weights = [1.15**-color for color in range(colors)]
    painted: list[str] = []
    for v in range(n):
        if v in models and rng.random() < copy_chance:
            painted.append(painted[rng.choice(models[v])])
        else:
            painted += rng.choices(names, weights)
    return painted


def instance(name: str, seed: int, shrink: int) -> dict[str, object]:
    family, shape, rng = FAMILIES[name], name.rpartition("-")[0], Random(f"{name}/{seed}")
    n = family.vertices // shrink
    edges = edges_of(shape, n, rng)
    vertices = paint(n, edges, family.colors, 0.3 if shape in ("star", "hubs") else 0.8, rng)
    file: dict[str, object] = {"name": name, "k": family.k, "vertices": vertices, "edges": edges}
    if (percent := family.tolerance_percent) is not None:
        hundred_k = 100 * family.k
        least = (n * (100 - percent) + hundred_k - 1) // hundred_k
        most = n * (100 + percent) // hundred_k
        # A shrunk instance may have no whole size within the tolerance.
        file["min_size"] = min(least, n // family.k)
        file["max_size"] = max(most, math.ceil(n / family.k))
    return file


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("name", nargs="?", choices=FAMILIES, help="without one, lists the names")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--shrink", type=int, default=1, help="divides the number of vertices")
    options = parser.parse_args()
    if options.name:
        print(
            json.dumps(instance(options.name, options.seed, options.shrink), separators=(",", ":"))
        )
    else:
        print("\n".join(FAMILIES))
