"""The smallest margin by GerryChain's short bursts of recombination steps."""

import functools
import time
import warnings
from argparse import Namespace

import gerrychain
import networkx
from gerrychain.optimization import SingleMetricOptimizer
from gerrychain.proposals import build_recom_proposal_fn
from gerrychain.tree import bipartition_tree

from problem import Answer, Problem, main, margin

BURST_LENGTH = 3
# Scoring the worst district alone would ignore progress in the others.
SCORE_POWER = 4


def dual_graph(problem: Problem, names: list[str]) -> gerrychain.Graph:
    graph = networkx.Graph()
    for v, row in enumerate(zip(problem.sizes, *problem.columns, strict=True)):
        graph.add_node(v, vertex=v, **dict(zip(["size", *names], row, strict=True)))
    graph.add_edges_from(problem.edges)
    return gerrychain.Graph.from_networkx(graph)


def solve(problem: Problem, options: Namespace) -> Answer:
    deadline = time.perf_counter() + options.seconds
    names = [f"color{index}" for index in range(len(problem.columns))]

    def margins(plan: gerrychain.Partition) -> list[int]:
        return [margin(plan[name][district] for name in names) for district in plan.parts]

    even = sum(problem.sizes) / problem.k
    slack = min(problem.max_size / even - 1, 1 - problem.min_size / even)
    updaters = {name: gerrychain.updaters.Tally(name) for name in names}
    best = gerrychain.Partition.from_random_assignment(
        dual_graph(problem, names), problem.k, slack, "size", updaters, rng=options.seed
    )
    halve = functools.partial(bipartition_tree, max_attempts=200, allow_pair_reselection=True)
    chain = SingleMetricOptimizer(
        build_recom_proposal_fn("size", even, slack, bipartition_tree_fn=halve),
        [],
        best,
        lambda plan: sum(float(each) ** SCORE_POWER for each in margins(plan)),
        maximize=False,
        rng=options.seed,
    ).short_bursts(BURST_LENGTH, 1 << 30)
    while time.perf_counter() < deadline:
        plan = next(chain)
        if max(margins(plan)) < max(margins(best)):
            best = plan
    placed = sorted(
        (best.graph.node_data(node)["vertex"], int(district))
        for district, nodes in best.parts.items()
        for node in nodes
    )
    return Answer("feasible", [district for _, district in placed])


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    main(solve)
