"""The four jobs."""

import json
from collections.abc import Callable
from typing import Any, NamedTuple, Unpack

from ._errors import input_errors, warn
from ._input import Input
from ._options import Options, Progress
from ._plans import plan_source
from ._results import Fields, Frontier, Result, Verdict


def solve(data: Any, **options: Unpack[Options]) -> Result:
    """Finds the best plan within the rules, with a proof of how close to the best it is.

    `data` is a path, a GeoDataFrame, or a NetworkX or GerryChain graph. The keywords are those of
    `Options`:

        solve(gdf, counts=["D", "R"], size="POP", k=4, tolerance=0.01, time_limit=5)

    Ctrl-C ends the run and keeps the best plan. Bad input raises `InputError`. Rules that no plan
    can keep are no error: the result's `status` is "infeasible".
    """
    run = _run("solve", data, options)
    return Result(run.data, run.fields, run.interrupted)


def improve(
    data: Any, plan: Any = None, *, plan_column: str | None = None, **options: Unpack[Options]
) -> Result:
    """Improves or repairs a plan, and keeps the names of its districts.

    `plan` is as for `check`. Each of `k`, the sizes, `max_splits` and `max_cut_edges` that is not
    given is taken from the plan. The result has the plan's own measures in `before`.
    """
    run = _run("improve", data, options, plan, plan_column)
    return Result(run.data, run.fields, run.interrupted)


def check(
    data: Any, plan: Any = None, *, plan_column: str | None = None, **options: Unpack[Options]
) -> Verdict:
    """Judges anybody's plan: its measures, and every rule that it breaks.

    `plan` is the name of a column, a path, a dict or a Series from units to districts, a list in
    the units' order, a result, or a GerryChain Partition. `plan_column` names a column of the
    input, or of the file if `plan` is a path.
    """
    run = _run("check", data, options, plan, plan_column)
    if run.interrupted:
        raise KeyboardInterrupt
    return Verdict(run.data, run.fields, run.checked or [])


def frontier(data: Any, **options: Unpack[Options]) -> Frontier:
    """Finds what each step of the objective costs in splits and shape.

    With a start plan and an `objective`, each step is priced in the size moved.
    """
    run = _run("frontier", data, options)
    return Frontier(run.data, run.fields, run.interrupted)


class _Run(NamedTuple):
    data: Input
    fields: Fields
    checked: list[str | None] | None
    interrupted: bool


def _run(
    job: str, source: Any, options: Options, plan: Any = None, plan_column: str | None = None
) -> _Run:
    progress = options.get("progress")
    report = None if progress is None else _reporter(progress)
    data = Input(source, options)
    plan = plan_source(data, "plan", plan, plan_column)
    start = plan_source(data, "start", options.get("start"), options.get("start_column"))
    with input_errors():
        text, checked, interrupted = data.session.run(job, plan, start, report)
    warn(data.session.take_notices())
    if interrupted and job != "check":
        warn(["the run was interrupted, so its result is the best so far"])
    return _Run(data, json.loads(text), checked, interrupted)


def _reporter(
    progress: Callable[[Progress], object],
) -> Callable[[str, int | None, int, int | None], None]:
    if not callable(progress):
        raise TypeError(f"`progress` takes a function, not {type(progress).__name__}")

    def report(objective: str, value: int | None, bound: int, cut_edges: int | None) -> None:
        # The solver counts a share in hundredths of a percent.
        if objective == "share":
            share = None if value is None else value / 100
            progress(Progress(objective, share, bound / 100, cut_edges))
        else:
            progress(Progress(objective, value, bound, cut_edges))

    return report
