"""The jobs."""

import os
from collections.abc import Callable, Mapping, Sequence
from typing import Any, Unpack, overload

from ._errors import input_errors, warn
from ._input import Input
from ._native import Answer
from ._options import Options, Path, Progress, path_text
from ._plans import PlanSource, claim_source, plan_source
from ._results import Comparison, Count, Frontier, Inspection, Range, Result, Verdict
from ._sample import Sample

_Report = Callable[[str, int | None, int, int | None], None]
_OF_SAMPLE = frozenset({"n", "region_weight", "chains", "burn_in", "steps"})


def solve(data: Any = None, **options: Unpack[Options]) -> Result:
    """Finds the best plan within the rules, with a proof of how close to the best it is.

    `data` is a path, a GeoDataFrame, or a NetworkX or GerryChain graph. The keywords are those of
    `Options`:

        solve(gdf, counts=["D", "R"], size="POP", k=4, tolerance=0.01, time_limit=5)

    Ctrl-C ends the run and keeps the best plan. Bad input raises `InputError`. Rules that no plan
    can keep are no error: the result's `status` is "infeasible".
    """
    return Result(*_run("solve", data, options))


def improve(
    data: Any = None,
    plan: Any = None,
    *,
    plan_column: str | None = None,
    **options: Unpack[Options],
) -> Result:
    """Improves or repairs a plan, and keeps the names of its districts.

    `plan` is as for `check`. Each of `k`, the sizes, `max_splits` and `max_cut_edges` that is not
    given is taken from the plan. The result has the plan's own measures in `before`.
    """
    return Result(*_run("improve", data, options, [plan], plan_column))


@overload
def check(
    data: Any = None,
    plan: Any = None,
    *,
    plan_column: str | None = None,
    **options: Unpack[Options],
) -> Verdict: ...
@overload
def check(
    data: Any, plan: Any, *others: Any, plan_column: str | None = None, **options: Unpack[Options]
) -> Comparison: ...
def check(
    data: Any = None,
    plan: Any = None,
    *others: Any,
    plan_column: str | None = None,
    **options: Unpack[Options],
) -> Verdict | Comparison:
    """Judges anybody's plan: its measures, and every rule that it breaks. Compares several.

    `plan` is the name of a column, a path, a dict or a Series from units to districts, a list in
    the units' order, a result, or a GerryChain Partition. `plan_column` names a column of the
    input, or of the file if `plan` is a path.

    With `certify=True`, `plan` is a whole result or its file, and the verdict says whether all that
    it claims is `certified`.
    """
    source, answer, _ = _run("check", data, options, [plan, *others], plan_column)
    return Comparison(source, answer) if answer.parts() else Verdict(source, answer)


def frontier(data: Any = None, **options: Unpack[Options]) -> Frontier:
    """Finds what each step of the objective costs in splits and shape.

    With a start plan and an `objective`, each step is priced in the size moved.
    """
    return Frontier(*_run("frontier", data, options))


def range(data: Any = None, **options: Unpack[Options]) -> Range:
    """Finds the fewest and the most districts that each colour can win under the rules.

    Each end has a plan, and a bound with its proof.
    """
    return Range(*_run("range", data, options))


def sample(
    data: Any = None,
    n: int | None = None,
    *,
    region_weight: float | None = None,
    chains: int | None = None,
    burn_in: int | None = None,
    steps: int | None = None,
    output: Path | Sequence[Path] | None = None,
    **options: Unpack[Options],
) -> Sample:
    """Draws `n` neutral plans that keep the rules, by default 1,000.

    A plan's probability is proportional to the product of its districts' numbers of spanning trees.
    With `start`, each measure gets that plan's percentile. `output` takes the plans (.jsonl) or
    their measures (.csv) as they are drawn, and the plans then stay out of memory. Ctrl-C ends the
    run and keeps the plans so far.
    """
    own = {"n": n, "region_weight": region_weight, "chains": chains}
    own |= {"burn_in": burn_in, "steps": steps}
    paths = [output] if isinstance(output, str | os.PathLike) else output or []
    outputs = [path_text("output", path) for path in paths]
    source, _, start, report = _prepare("sample", data, {**options, **own})
    with input_errors():
        answer, interrupted, draws = source.session.sample(outputs, start, report)
    warn(source.session.take_warnings())
    return Sample(source, answer, interrupted, draws)


def inspect(data: Any = None, **options: Unpack[Options]) -> Inspection:
    """Describes the input: its size, columns and components, and the algorithms that fit."""
    return Inspection(*_run("inspect", data, options))


def count(data: Any = None, **options: Unpack[Options]) -> Count:
    """Counts the valid plans exactly, with districts unlabelled. The treewidth has to be small."""
    return Count(*_run("count", data, options))


def _run(
    job: str, source: Any, options: Options, plans: Sequence[Any] = (), plan_column: Any = None
) -> tuple[Input, Answer, bool]:
    for name in _OF_SAMPLE.intersection(options):
        raise TypeError(f"{job}() takes no `{name}`, which is an option of sample()")
    data, sources, start, report = _prepare(job, source, options, plans, plan_column)
    with input_errors():
        answer, interrupted = data.session.run(job, sources, start, report)
    warn(data.session.take_warnings())
    if interrupted and job in ("check", "inspect"):
        raise KeyboardInterrupt
    if interrupted:
        warn(["the run was interrupted, so its result is the best so far"])
    return data, answer, interrupted


def _prepare(
    job: str,
    source: Any,
    options: Mapping[str, Any],
    plans: Sequence[Any] = (),
    plan_column: Any = None,
) -> tuple[Input, list[PlanSource], PlanSource | None, _Report | None]:
    if "plan_column" in options:
        raise TypeError(f"{job}() takes no plan, and so no `plan_column`")
    progress = options.get("progress")
    report = None if progress is None else _reporter(progress)
    data = Input(source, {**options, "plan_column": plan_column})
    start, start_column = options.get("start"), options.get("start_column")
    for plan, column in [(plans[0] if plans else None, plan_column), (start, start_column)]:
        if plan is None:
            data.keep_districts_of(column)
    given = [plan for plan in plans if plan is not None]
    if job == "check" and options.get("certify"):
        sources = [claim_source(result) for result in given]
    else:
        sources = [plan_source(data, "plan", plan, plan_column) for plan in given]
    start = None if start is None else plan_source(data, "start", start, start_column)
    return data, sources, start, report


def _reporter(progress: Callable[[Progress], object]) -> _Report:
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
