"""Fair Connected Districting: the most competitive plan for a map, with a proof.

Each function takes a path, a GeoDataFrame, or a NetworkX or GerryChain graph,
and the keywords in `Options`.
"""

from ._errors import InputError, InputWarning
from ._jobs import check, count, frontier, improve, inspect, sample, solve

# It is not in `__all__`, where `import *` would have it hide the built-in.
from ._jobs import range as range
from ._native import VERSION as _VERSION
from ._options import Options, Progress
from ._results import Comparison, Count, Frontier, Inspection, Range, Result, Verdict
from ._sample import Sample

__version__ = _VERSION
__all__ = [
    "Comparison",
    "Count",
    "Frontier",
    "InputError",
    "InputWarning",
    "Inspection",
    "Options",
    "Progress",
    "Range",
    "Result",
    "Sample",
    "Verdict",
    "check",
    "count",
    "frontier",
    "improve",
    "inspect",
    "sample",
    "solve",
]

# Tracebacks and pickles then hold the public names, which do not change.
for _name in [*__all__, "range"]:
    globals()[_name].__module__ = __name__
