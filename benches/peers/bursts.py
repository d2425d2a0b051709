"""The smallest margin by GerryChain's short bursts."""

from argparse import Namespace

import gerrychain

from problem import Answer, Problem, main, margin
from recom import Goal, search, totals

# Scoring the worst district alone would ignore progress in the others.
SCORE_POWER = 4


def solve(problem: Problem, options: Namespace) -> Answer:
    def margins(plan: gerrychain.Partition) -> list[int]:
        return [margin(counts) for counts in totals(problem, plan)]

    goal = Goal(
        score=lambda plan: sum(float(each) ** SCORE_POWER for each in margins(plan)),
        rank=lambda plan: (max(margins(plan)),),
    )
    return search(problem, options, goal)


if __name__ == "__main__":
    main(solve)
