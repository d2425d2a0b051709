"""The fewest people moved, by OR-Tools CP-SAT with connectivity added as separator cuts.

CP-SAT takes no cuts while it runs, so the model is solved anew until its optimum is connected.
"""

import time
from argparse import Namespace
from collections.abc import Iterator

import networkx
from ortools.sat.python import cp_model

from cpsat import Membership
from problem import Answer, Problem, main

Cut = tuple[int, int, set[int]]
"""A district with the first two vertices must have one of the set, which separates them."""


def without_connectivity(problem: Problem) -> tuple[cp_model.CpModel, Membership]:
    model = cp_model.CpModel()
    member = [[model.new_bool_var("") for _ in range(problem.k)] for _ in problem.sizes]
    for row in member:
        model.add_exactly_one(row)
    for district in zip(*member, strict=True):
        size = cp_model.LinearExpr.weighted_sum(district, problem.sizes)
        model.add_linear_constraint(size, problem.min_size, problem.max_size)
    homes = zip(problem.sizes, member, problem.start, strict=True)
    model.minimize(sum(size * (1 - row[home]) for size, row, home in homes if home is not None))
    return model, member


def broken_cuts(graph: networkx.Graph, district: list[int], sizes: list[int]) -> Iterator[Cut]:
    """Minimal separators between each stray piece and the district's largest."""
    pieces = networkx.connected_components(graph.subgraph(district))
    *strays, largest = sorted(pieces, key=lambda piece: sum(sizes[v] for v in piece))
    anchor = max(largest, key=lambda v: sizes[v])
    for stray in strays:
        around = networkx.node_boundary(graph, stray)
        beyond = networkx.node_connected_component(graph.subgraph(set(graph) - around), anchor)
        separator = networkx.node_boundary(graph, beyond)
        for v in stray:
            yield v, anchor, separator


def solve(problem: Problem, options: Namespace) -> Answer:
    deadline = time.perf_counter() + options.seconds
    graph = networkx.empty_graph(len(problem.sizes))
    graph.add_edges_from(problem.edges)
    model, member = without_connectivity(problem)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = options.workers
    solver.parameters.random_seed = options.seed
    while (left := deadline - time.perf_counter()) > 0:
        solver.parameters.max_time_in_seconds = left
        status = solver.status_name(solver.solve(model)).lower()
        if status not in ("optimal", "feasible"):
            return Answer(status)
        plan = [[solver.value(x) for x in row].index(1) for row in member]
        districts = [[v for v, own in enumerate(plan) if own == d] for d in range(problem.k)]
        cuts = [cut for each in districts for cut in broken_cuts(graph, each, problem.sizes)]
        if not cuts:
            return Answer(status, plan)
        for one, other, separator in cuts:
            for inside in zip(*member, strict=True):
                model.add_bool_or([~inside[one], ~inside[other], *(inside[v] for v in separator)])
    return Answer("unknown")


if __name__ == "__main__":
    main(solve)
