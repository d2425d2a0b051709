"""What `sample` returns."""

from collections.abc import Hashable, Sequence
from typing import TYPE_CHECKING, overload

from ._input import Input
from ._native import Answer, Draws
from ._results import Fields, _Answer

if TYPE_CHECKING:
    import pandas

Plan = dict[Hashable, Hashable]


class Plans(Sequence[Plan]):
    """Plans that are kept packed, and become dicts one at a time."""

    def __init__(self, keys: list[Hashable], districts: list[Hashable], packed: bytes) -> None:
        self._keys = keys
        self._districts = districts
        self._packed = packed

    def _numbers(self) -> "memoryview[int]":
        packed = memoryview(self._packed)
        return packed if len(self._districts) <= 256 else packed.cast("I")

    def __len__(self) -> int:
        return len(self._numbers()) // max(len(self._keys), 1)

    @overload
    def __getitem__(self, index: int) -> Plan: ...
    @overload
    def __getitem__(self, index: slice) -> list[Plan]: ...
    def __getitem__(self, index: int | slice) -> Plan | list[Plan]:
        if isinstance(index, slice):
            return [self[each] for each in range(len(self))[index]]
        first = range(len(self))[index] * len(self._keys)
        numbers = self._numbers()[first : first + len(self._keys)]
        return {key: self._districts[at] for key, at in zip(self._keys, numbers, strict=True)}


class Sample(_Answer):
    """The result of `sample`. In Jupyter it shows as its charts.

    `status` is "sampled", "infeasible" or "unknown". Trust the sample only if it is `mixed`.
    `measures` has the distribution of each measure. Each of the `plans` is a dict like a `Result`'s
    plan, and so makes a GerryChain Partition. With an `output`, `plans` is None.
    """

    _SHOWN = ("status", "samples", "mixed", "effective_samples", "r_hat", "reason")

    status: str
    reason: str | None = None
    samples: int
    effective_samples: float | None
    r_hat: float | None
    mixed: bool
    chains: int
    burn_in: int
    steps: int
    region_weight: float
    seed: int
    seconds: float
    labels: list[str] | None = None
    ids: list[str] | None = None
    measures: dict[str, Fields]
    plans: Sequence[Plan] | None

    def __init__(self, data: Input, answer: Answer, interrupted: bool, draws: Draws) -> None:
        super().__init__(data, answer, interrupted)
        self._rows = draws.rows()
        packed = draws.assignments()
        keys = [data.keys[row] for row in data.kept_rows]
        districts: list[Hashable] = [data.district(label) for label in self.labels or []]
        districts = districts or [*range(1, (self.rules or {})["k"] + 1)]
        self.plans = Plans(keys, districts, packed) if packed or not self.samples else None

    def to_dataframe(self) -> "pandas.DataFrame":
        """A row for each plan, numbered from 1, with its chain and its measures."""
        import numpy
        import pandas

        columns = ["chain", *self.measures]
        rows = numpy.frombuffer(self._rows).reshape(self.samples, len(columns))
        index = pandas.RangeIndex(1, self.samples + 1, name="sample")
        counts = [name for name in columns if name.partition(".")[0] in _COUNTS]
        return pandas.DataFrame(rows, index, columns).astype(dict.fromkeys(counts, int))


_COUNTS = {
    "chain",
    "close",
    "cut_edges",
    "majorities",
    "margin",
    "moved",
    "region_splits",
    "splits",
    "wins",
}
