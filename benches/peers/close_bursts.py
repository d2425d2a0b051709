"""The most close seats, under quotas and limits on the whole plan, by GerryChain's short bursts."""

from argparse import Namespace
from fractions import Fraction

import gerrychain

from problem import Answer, Problem, main, margin
from recom import Goal, search, totals

# fcd's default for --close-within.
CLOSE = Fraction(1, 10)
# The least with which a spanning tree takes every edge within a county before any between two.
SURCHARGE = 1.0
# Prices in seats. A random first plan breaks the limits, so they cannot be constraints.
EXCESS_SPLIT = 0.5
EXCESS_CUT_EDGE = 0.01
# For each point of percentage that a majority district lacks.
MISSING_POINT = 0.5


def solve(problem: Problem, options: Namespace) -> Answer:
    def shares(plan: gerrychain.Partition) -> list[Fraction]:
        return [Fraction(margin(counts), max(1, sum(counts))) for counts in totals(problem, plan)]

    def close(plan: gerrychain.Partition) -> int:
        return sum(share <= CLOSE for share in shares(plan))

    def missing(plan: gerrychain.Partition, rule: int) -> float:
        surplus, total = plan[f"surplus{rule}"], plan[f"total{rule}"]
        points = sorted(max(0, -100 * surplus[d] / max(1, total[d])) for d in plan.parts)
        return float(sum(points[: problem.majorities[rule].districts]))

    def penalty(plan: gerrychain.Partition) -> float:
        splits: int = max(0, plan["splits"] - problem.max_splits)
        cut_edges: int = max(0, len(plan["cut_edges"]) - problem.max_cut_edges)
        points = sum(missing(plan, index) for index in range(len(problem.majorities)))
        return EXCESS_SPLIT * splits + EXCESS_CUT_EDGE * cut_edges + MISSING_POINT * points

    def score(plan: gerrychain.Partition) -> float:
        # The next closest seat counts in part, or the chain would see no progress towards it.
        nearest = min((share for share in shares(plan) if share > CLOSE), default=CLOSE)
        return penalty(plan) - close(plan) - float(CLOSE / nearest)

    def rank(plan: gerrychain.Partition) -> tuple[float, ...]:
        return penalty(plan), -close(plan), plan["splits"], len(plan["cut_edges"])

    return search(problem, options, Goal(score, rank, SURCHARGE))


if __name__ == "__main__":
    main(solve)
