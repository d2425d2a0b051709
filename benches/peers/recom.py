"""GerryChain's short bursts of recombination steps, for any score."""

import contextlib
import functools
import signal
import warnings
from argparse import Namespace
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import gerrychain
import networkx
from gerrychain.optimization import SingleMetricOptimizer
from gerrychain.proposals import build_recom_proposal_fn
from gerrychain.tree import bipartition_tree

from problem import Answer, Problem

BURST_LENGTH = 3
# A pair of districts that this many spanning trees cannot halve gives way to another pair.
TREES_PER_PAIR = 200


@dataclass(frozen=True)
class Goal:
    """Both measures are better when smaller."""

    score: Callable[[gerrychain.Partition], float]
    """What steers the bursts."""
    rank: Callable[[gerrychain.Partition], tuple[float, ...]]
    """What picks the answer among all plans that the chain visits."""
    surcharge: float = 0
    """Added to the random weight, from 0 to 1, of each edge between regions."""


class OutOfTime(BaseException):
    """No `Exception`, which the chain might catch."""


def stop(*_: object) -> None:
    raise OutOfTime


def color_names(problem: Problem) -> list[str]:
    return [f"color{index}" for index in range(len(problem.columns))]


def totals(problem: Problem, plan: gerrychain.Partition) -> list[list[int]]:
    """For each district, its count of each colour."""
    return [[plan[name][district] for name in color_names(problem)] for district in plan.parts]


def tallied(problem: Problem) -> dict[str, Sequence[float]]:
    """The columns that are added up by district."""
    columns: dict[str, Sequence[float]] = dict(
        zip(color_names(problem), problem.columns, strict=True)
    )
    for index, rule in enumerate(problem.majorities):
        columns |= {f"surplus{index}": rule.surplus, f"total{index}": rule.total}
    return columns


def dual_graph(problem: Problem) -> gerrychain.Graph:
    graph = networkx.Graph()
    columns = tallied(problem)
    for v, (size, region) in enumerate(zip(problem.sizes, problem.regions, strict=True)):
        own = {name: values[v] for name, values in columns.items()}
        graph.add_node(v, vertex=v, size=size, region=region, **own)
    graph.add_edges_from(problem.edges)
    return gerrychain.Graph.from_networkx(graph)


def splits(plan: gerrychain.Partition) -> int:
    touching = {
        (plan.graph.node_data(node)["region"], district)
        for district, nodes in plan.parts.items()
        for node in nodes
    }
    return len(touching) - len({region for region, _ in touching})


def answer(plan: gerrychain.Partition) -> Answer:
    placed = sorted(
        (plan.graph.node_data(node)["vertex"], int(district))
        for district, nodes in plan.parts.items()
        for node in nodes
    )
    return Answer("feasible", [district for _, district in placed])


def slack(problem: Problem) -> float:
    even = sum(problem.sizes) / problem.k
    return min(problem.max_size / even - 1, 1 - problem.min_size / even)


def first_plan(problem: Problem, seed: int) -> gerrychain.Partition:
    updaters = {name: gerrychain.updaters.Tally(name) for name in tallied(problem)}
    updaters["splits"] = splits
    return gerrychain.Partition.from_random_assignment(
        dual_graph(problem), problem.k, slack(problem), "size", updaters, rng=seed
    )


def recombination(problem: Problem, surcharge: float = 0) -> Callable[..., gerrychain.Partition]:
    propose: Callable[..., gerrychain.Partition] = build_recom_proposal_fn(
        "size",
        sum(problem.sizes) / problem.k,
        slack(problem),
        region_surcharge={"region": surcharge} if surcharge else None,
        bipartition_tree_fn=functools.partial(
            bipartition_tree, max_attempts=TREES_PER_PAIR, allow_pair_reselection=True
        ),
    )
    return propose


def search(problem: Problem, options: Namespace, goal: Goal) -> Answer:
    warnings.simplefilter("ignore")
    propose = recombination(problem, goal.surcharge)
    best = None
    # A timer, because with many districts the first plan alone may outlast the limit.
    signal.signal(signal.SIGALRM, stop)
    with contextlib.suppress(OutOfTime):
        signal.setitimer(signal.ITIMER_REAL, options.seconds)
        best = first_plan(problem, options.seed)
        chain = SingleMetricOptimizer(
            propose, [], best, goal.score, maximize=False, rng=options.seed
        )
        for plan in chain.short_bursts(BURST_LENGTH, 1 << 30):
            best = min(best, plan, key=goal.rank)
    return Answer("unknown") if best is None else answer(best)
