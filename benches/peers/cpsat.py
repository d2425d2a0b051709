"""The smallest margin as a model for OR-Tools CP-SAT."""

from argparse import Namespace

from ortools.sat.python import cp_model

from problem import Answer, Problem, main

Membership = list[list[cp_model.IntVar]]
"""For each vertex and district, whether the one is in the other."""


def add_roots(model: cp_model.CpModel, member: Membership, k: int) -> list[cp_model.IntVar]:
    """Marks each district's first vertex. Numbering districts in that order breaks symmetry."""
    roots = []
    highest: cp_model.IntVar | int = -1
    for row in member:
        district, is_root = model.new_int_var(0, k - 1, ""), model.new_bool_var("")
        model.add(district == cp_model.LinearExpr.weighted_sum(row, range(k)))
        before, highest = highest, model.new_int_var(0, k - 1, "")
        model.add(highest == before + is_root)
        model.add(district == highest).only_enforce_if(is_root)
        model.add(district <= before).only_enforce_if(~is_root)
        roots.append(is_root)
    model.add(highest == k - 1)
    return roots


def add_connectivity(model: cp_model.CpModel, member: Membership, problem: Problem) -> None:
    """Any vertex but a root follows a neighbour of lower rank in its own district."""
    ranks = [model.new_int_var(0, len(member) - 1, "") for _ in member]
    ways = [[is_root] for is_root in add_roots(model, member, problem.k)]
    for follower, leader in problem.edges + [(v, u) for u, v in problem.edges]:
        follows = model.new_bool_var("")
        ways[follower].append(follows)
        model.add(ranks[leader] < ranks[follower]).only_enforce_if(follows)
        for one, other in zip(member[follower], member[leader], strict=True):
            model.add_bool_or([~follows, one, ~other])
            model.add_bool_or([~follows, ~one, other])
    for choice in ways:
        model.add_exactly_one(choice)


def add_margin(
    model: cp_model.CpModel, totals: list[cp_model.LinearExpr], worst: cp_model.IntVar, votes: int
) -> None:
    if len(totals) == 2:
        model.add(totals[0] <= totals[1] + worst)
        model.add(totals[1] <= totals[0] + worst)
        return
    ceiling = model.new_int_var(0, votes, "")
    contenders = [model.new_bool_var("") for _ in totals]
    model.add(sum(contenders) >= 2)
    for total, contends in zip(totals, contenders, strict=True):
        model.add(total <= ceiling)
        model.add(total + worst >= ceiling).only_enforce_if(contends)


def solve(problem: Problem, options: Namespace) -> Answer:
    model, votes = cp_model.CpModel(), sum(map(sum, problem.columns))
    member = [[model.new_bool_var("") for _ in range(problem.k)] for _ in problem.sizes]
    for row in member:
        model.add_exactly_one(row)
    add_connectivity(model, member, problem)
    worst = model.new_int_var(0, votes, "")
    model.minimize(worst)
    for district in zip(*member, strict=True):
        size, *totals = (
            cp_model.LinearExpr.weighted_sum(district, weights)
            for weights in [problem.sizes, *problem.columns]
        )
        model.add_linear_constraint(size, problem.min_size, problem.max_size)
        add_margin(model, totals, worst, votes)

    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = options.seconds
    solver.parameters.num_workers = options.workers
    solver.parameters.random_seed = options.seed
    status = solver.status_name(solver.solve(model)).lower()
    if status not in ("optimal", "feasible"):
        return Answer(status)
    return Answer(status, [[solver.value(x) for x in row].index(1) for row in member])


if __name__ == "__main__":
    main(solve)
