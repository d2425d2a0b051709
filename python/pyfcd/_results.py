"""What the functions return."""

import json
import os
from collections.abc import Hashable
from typing import TYPE_CHECKING, Any, ClassVar

from ._errors import InputError, input_errors, warn, with_keywords
from ._input import Input
from ._options import Path, path_text

if TYPE_CHECKING:
    import pandas

Fields = dict[str, Any]


class _Answer:
    """The fields of the command line's JSON as attributes, with files and pictures."""

    _KIND: ClassVar[str]
    _SHOWN: ClassVar[tuple[str, ...]]

    format: int
    name: str | None = None
    rules: Fields | None = None

    def __init__(self, data: Input, fields: Fields) -> None:
        if fields.get("reason"):
            fields["reason"] = with_keywords(fields["reason"])
        self.__dict__.update(fields)
        self._input = data
        self._json = json.dumps(fields)
        self._checked: list[str | None] | None = None

    def to_dict(self) -> Fields:
        """The object that the command line prints with `--json`."""
        fields: Fields = json.loads(self._json)
        return fields

    def save(self, path: Path, *, districts: bool = False) -> None:
        """Writes a file, in the format that its name ends in.

        The plan goes to .csv, .geojson or .gpkg, the result to .json or .msgpack, and a picture to
        .svg or .html. With `districts`, a .geojson or .gpkg has one polygon for each district.
        """
        path = path_text("path", path)
        read = filter(os.path.exists, self._input.files)
        if os.path.exists(path) and any(os.path.samefile(path, each) for each in read):
            raise InputError(f"{path}: this is also an input; choose another name")
        session = self._input.session
        with input_errors():
            session.save((self._KIND, self._json, self._checked), path, districts)
        warn(session.take_notices())

    def _repr_svg_(self) -> str | None:
        with input_errors():
            return self._input.session.svg((self._KIND, self._json, self._checked))

    def __repr__(self) -> str:
        values = {name: getattr(self, name) for name in self._SHOWN}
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
    moved: int | None = None
    majorities: list[int] | None = None
    polsby_popper: float | None = None
    reock: float | None = None
    labels: list[str] | None = None
    districts: list[Fields] | None = None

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

    def _set_plan(self, labels: list[str | None]) -> None:
        data = self._input
        if len(labels) == len(data.kept_rows):
            districts = {label: data.district(label) for label in set(labels) if label is not None}
            rows = zip(data.kept_rows, labels, strict=True)
            self.plan = {data.keys[row]: districts[text] for row, text in rows if text is not None}


class Result(_Measured):
    """The result of `solve` or `improve`. A field that does not apply is None.

    `status` is "optimal", "feasible", "infeasible" or "unknown". `plan` is a dict from the frame's
    index, the graph's nodes or the file's ids to districts. Those keep the names of a start plan,
    and are otherwise 1 to k. `interrupted` says whether Ctrl-C ended the run.
    """

    _KIND = "result"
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
    before: Fields | None = None

    def __init__(self, data: Input, fields: Fields, interrupted: bool) -> None:
        super().__init__(data, fields)
        self.interrupted = interrupted
        if self.assignment is not None:
            labels = self._labels()
            self._set_plan([labels[district] for district in self.assignment])


class Verdict(_Measured):
    """The result of `check`, which is true if the plan is `valid`.

    Each of the `violations` is a dict with `kind`, `message` and perhaps `district`.
    """

    _KIND = "verdict"
    _SHOWN = ("valid", "margin", "cut_edges", "violations")

    valid: bool
    violations: list[dict[str, str]]

    def __init__(self, data: Input, fields: Fields, labels: list[str | None]) -> None:
        super().__init__(data, fields)
        self._checked = labels
        self._set_plan(labels)

    def __bool__(self) -> bool:
        return self.valid


class Frontier(_Answer):
    """The result of `frontier`, with a `Result` for each of its `plans`."""

    _KIND = "frontier"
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

    def __init__(self, data: Input, fields: Fields, interrupted: bool) -> None:
        super().__init__(data, fields)
        self.interrupted = interrupted
        self.plans = [Result(data, plan, interrupted) for plan in fields["plans"]]

    def to_dataframe(self) -> "pandas.DataFrame":
        """A row for each of the `plans`, with its measures."""
        import pandas

        names = ["status", "value", "margin", "margin_percent", "close", "splits", "moved"]
        names += ["cut_edges", "polsby_popper", "reock"]
        rows = [{name: getattr(plan, name) for name in names} for plan in self.plans]
        return pandas.DataFrame(rows).dropna(axis="columns", how="all")
