"""Fair Connected Districting: the most competitive plan for a map, with a proof.

`solve`, `improve`, `check` and `frontier` take a path, a GeoDataFrame, or a NetworkX or GerryChain
graph, and the keywords in `Options`.
"""

from ._errors import InputError, InputWarning
from ._jobs import check, frontier, improve, solve
from ._native import VERSION as _VERSION
from ._options import Options, Progress
from ._results import Frontier, Result, Verdict

__version__ = _VERSION
__all__ = [
    "Frontier",
    "InputError",
    "InputWarning",
    "Options",
    "Progress",
    "Result",
    "Verdict",
    "check",
    "frontier",
    "improve",
    "solve",
]

# Tracebacks and pickles then hold the public names, which do not change.
for _name in __all__:
    globals()[_name].__module__ = __name__
