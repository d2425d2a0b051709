"""The speed of GerryChain's plain recombination chain, once it has a first plan."""

import time
import warnings
from argparse import Namespace

import gerrychain

from problem import Answer, Problem, main
from recom import first_plan, recombination


def solve(problem: Problem, options: Namespace) -> Answer:
    warnings.simplefilter("ignore")
    chain = gerrychain.MarkovChain(
        recombination(problem),
        [],
        gerrychain.accept.always_accept,
        first_plan(problem, options.seed),
        1 << 30,
        rng=options.seed,
    )
    began = time.perf_counter()
    steps = next(at for at, _ in enumerate(chain) if time.perf_counter() - began > options.seconds)
    return Answer("sampled", steps_per_second=steps / (time.perf_counter() - began))


if __name__ == "__main__":
    main(solve)
