"""What the functions return."""

import json
from collections.abc import Hashable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, ClassVar

from ._errors import input_errors, warn
from ._input import Input
from ._native import MEASURES, Answer
from ._options import Path, path_text

if TYPE_CHECKING:
    import pandas

Fields = dict[str, Any]


class _Answer:
    """The fields of the command line's JSON as attributes, with files and pictures."""

    _SHOWN: ClassVar[tuple[str, ...]]

    format: int
    name: str | None = None
    rules: Fields | None = None
    version: str | None = None
    warnings: list[str] | None = None

    def __init__(self, data: Input, answer: Answer, interrupted: bool = False) -> None:
        self._json = answer.json()
        self.__dict__.update(json.loads(self._json))
        self.interrupted = interrupted
        self._input = data
        self._held: Answer | bytes = answer

    @property
    def _answer(self) -> Answer:
        """After unpickling, it is restored when a summary, a file or a picture needs it."""
        if isinstance(self._held, bytes):
            self._held = self._input.session.restore(self._held)
        return self._held

    def __getstate__(self) -> Fields:
        held = self._held
        return {**self.__dict__, "_held": held if isinstance(held, bytes) else held.to_bytes()}

    def summary(self) -> str:
        """The text that the command line prints."""
        return self._answer.summary()

    def to_dict(self) -> Fields:
        """The object that the command line prints with `--json`."""
        fields: Fields = json.loads(self._json)
        return fields

    def save(self, path: Path, *, districts: bool = False, force: bool = False) -> None:
        """Writes a file, in the format that its name ends in.

        The plan goes to .csv, .geojson or .gpkg, the result to .json or .msgpack, and a picture to
        .svg or .html. With `districts`, a .geojson or .gpkg has one polygon for each district.
        A file that fcd could not have written is replaced only with `force`.
        """
        with input_errors():
            self._answer.save(path_text("path", path), districts, force)
        warn(self._input.session.take_warnings())

    def _repr_svg_(self) -> str | None:
        return self._answer.svg()

    def __repr__(self) -> str:
        values = {name: getattr(self, name, None) for name in self._SHOWN}
        shown = (f"{name}={value!r}" for name, value in values.items() if value is not None)
        return f"{type(self).__name__}({', '.join(shown)})"


class _Measured(_Answer):
    """An answer about one plan."""

    plan: dict[Hashable, Hashable] | None = None
    margin: int | None = None
    margin_percent: float | None = None
    cut_edges: int | None = None
    close: int | None = None
    splits: int | None = None
    region_splits: list[int] | None = None
    moved: int | None = None
    distance: float | None = None
    longest_distance: float | None = None
    nearer: int | None = None
    nearer_by: float | None = None
    farther: int | None = None
    farther_by: float | None = None
    most_added_distance: float | None = None
    communities: int | None = None
    split_regions: int | None = None
    size_range_percent: float | None = None
    seats_off: float | None = None
    elections: dict[str, Fields] | None = None
    majorities: list[int] | None = None
    wins: dict[str, int] | None = None
    vote_percent: dict[str, float] | None = None
    efficiency_gap: float | None = None
    mean_median: float | None = None
    partisan_bias: float | None = None
    polsby_popper: float | None = None
    reock: float | None = None
    labels: list[str] | None = None
    districts: list[Fields] | None = None

    def __init__(self, data: Input, answer: Answer, interrupted: bool = False) -> None:
        super().__init__(data, answer, interrupted)
        # Among several, the field `plan` has the plan's name.
        self.plan = None
        labels = answer.labels()
        if labels is not None and len(labels) == len(data.kept_rows):
            districts = {label: data.district(label) for label in set(labels) if label is not None}
            rows = zip(data.kept_rows, labels, strict=True)
            self.plan = {data.keys[row]: districts[text] for row, text in rows if text is not None}

    def to_dataframe(self) -> "pandas.DataFrame":
        """A row for each district, named as in `plan`, with its size, counts and measures.

        A colour that has the name of a measure gets the column `counts.NAME`.
        """
        import pandas

        districts = self.districts or []
        colors = dict.fromkeys(color for each in districts for color in each["counts"])
        rows = []
        for district in districts:
            measures = {name: value for name, value in district.items() if name != "counts"}
            counts = {
                f"counts.{color}" if color in measures else color: district["counts"].get(color, 0)
                for color in colors
            }
            rows.append({"size": district["size"], **counts, **measures})
        names = [self._input.district(label) for label in self._labels()[: len(rows)]]
        index = pandas.Index(names, name="district", tupleize_cols=False)
        return pandas.DataFrame(rows, index=index)

    def _labels(self) -> list[str]:
        return self.labels or [str(number + 1) for number in range(len(self.districts or []))]


class Result(_Measured):
    """The result of `solve` or `improve`. A field that does not apply is None.

    `status` is "optimal", "feasible", "infeasible" or "unknown". `plan` is a dict from the frame's
    index, the graph's nodes or the file's ids to districts. Those keep the names of a start plan,
    and are otherwise 1 to k. `interrupted` says whether Ctrl-C ended the run.
    """

    _SHOWN = ("status", "objective", "value", "bound", "margin", "cut_edges", "reason")

    status: str
    objective: str | None = None
    value: float | None = None
    bound: float | None = None
    lower_bound: int | None = None
    proof: str | None = None
    reason: str | None = None
    algorithm: str | None = None
    seed: int
    seconds: float
    ids: list[str] | None = None
    assignment: list[int] | None = None
    certificate: Fields | None = None
    before: Fields | None = None


class Verdict(_Measured):
    """The result of `check`, which is true if the plan is `valid`.

    Each of the `violations` is a dict with `kind`, `message` and perhaps `district`.

    With `certify`, it is true only if `certified` is. That is None for a result without a
    certificate, and `reason` says why it is not True. `confirmed` has the question and its answer,
    and `unchecked` the names of the result's other fields.
    """

    _SHOWN = ("valid", "certified", "reason", "margin", "cut_edges", "violations")

    valid: bool
    violations: list[dict[str, str]]
    certified: bool | None = None
    confirmed: Fields | None = None
    unchecked: list[str] | None = None
    reason: str | None = None

    def __bool__(self) -> bool:
        return bool(self.__dict__.get("certified", self.valid))


class Comparison(_Answer):
    """The result of `check` on several plans, which is true if all are `valid`.

    `plans` has a `Verdict` for each.
    """

    _SHOWN = ("valid", "plans")

    valid: bool

    def __init__(self, data: Input, answer: Answer) -> None:
        super().__init__(data, answer)
        self.plans = [Verdict(data, part) for part in answer.parts()]

    def __bool__(self) -> bool:
        return self.valid

    def to_dataframe(self) -> "pandas.DataFrame":
        """A row for each of the `plans`, under its name, with its measures."""
        names = [plan.to_dict()["plan"] for plan in self.plans]
        return _measures_of(self.plans, ["valid"]).set_axis(names)


class Frontier(_Answer):
    """The result of `frontier`, with a `Result` for each of its `plans`."""

    _SHOWN = ("status", "objective", "bound", "reason", "plans")

    status: str
    objective: str
    bound: float | None = None
    lower_bound: int | None = None
    proof: str | None = None
    reason: str | None = None
    seed: int
    seconds: float
    ids: list[str] | None = None
    certificate: Fields | None = None

    def __init__(self, data: Input, answer: Answer, interrupted: bool) -> None:
        super().__init__(data, answer, interrupted)
        self.plans = [Result(data, part, interrupted) for part in answer.parts()]

    def to_dataframe(self) -> "pandas.DataFrame":
        """A row for each of the `plans`, with its measures."""
        return _measures_of(self.plans, ["status", "value"])


class Range(_Answer):
    """The result of `range`. In Jupyter it shows as its chart.

    `ranges` has a dict for each colour, in which `fewest` and `most` are each a `Result`.
    With elections, each of `elections` has such `ranges` instead.
    """

    _SHOWN = ("status", "reason")

    status: str
    reason: str | None = None
    seed: int
    seconds: float
    ids: list[str] | None = None
    certificate: Fields | None = None

    def __init__(self, data: Input, answer: Answer, interrupted: bool) -> None:
        super().__init__(data, answer, interrupted)
        self.ranges: dict[str, Fields] = self.__dict__.get("ranges", {})
        self.elections: dict[str, Fields] = self.__dict__.get("elections", {})
        ends = (Result(data, part, interrupted) for part in answer.parts())
        for each in self._all().values():
            each.update(fewest=next(ends), most=next(ends))

    def _all(self) -> Mapping[Any, Fields]:
        of_elections = {
            (name, color): each
            for name, election in self.elections.items()
            for color, each in election["ranges"].items()
        }
        return self.ranges or of_elections

    def to_dataframe(self) -> "pandas.DataFrame":
        """A row for each colour and election, with the wins that were reached and their bounds."""
        import pandas

        rows = {
            color: {
                **each,
                **{end: each[end].value for end in ("fewest", "most")},
                "floor": each["fewest"].bound,
                "ceiling": each["most"].bound,
            }
            for color, each in self._all().items()
        }
        return pandas.DataFrame.from_dict(rows, orient="index")


class Inspection(_Answer):
    """The result of `inspect`. In Jupyter it shows where the components lie."""

    _SHOWN = ("vertices", "edges", "components", "total_size", "columns")

    vertices: int
    edges: int
    components: int
    total_size: int
    colors: list[Fields]
    columns: list[str]
    parameters: list[Fields]
    algorithms: list[Fields]
    component_list: list[Fields]


class Count(_Answer):
    """The result of `count`. Its `status` is "counted", or "unknown" with a `reason`."""

    _SHOWN = ("status", "count", "reason")

    status: str
    count: int | None
    reason: str | None = None
    seconds: float

    def __init__(self, data: Input, answer: Answer, interrupted: bool) -> None:
        super().__init__(data, answer, interrupted)
        self.count = None if self.count is None else int(self.count)


def _measures_of(plans: Sequence[_Measured], first: list[str]) -> "pandas.DataFrame":
    import pandas

    rows = [{name: getattr(plan, name) for name in first + MEASURES} for plan in plans]
    # A measure by colour gets a column for each, such as `wins.ash`.
    return pandas.json_normalize(rows).dropna(axis="columns", how="all")
