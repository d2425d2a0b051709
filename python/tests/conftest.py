import os
from pathlib import Path

import geopandas
import pytest
import shapely

ROOT = Path(__file__).parents[2]


@pytest.fixture
def town():
    return ROOT / "fixtures/town.geojson"


@pytest.fixture
def strip():
    """Six squares in a row. Only 2 + 4 squares give two districts with margin 0."""
    columns = {
        "D": [3, 1, 4, 0, 1, 2],
        "R": [1, 3, 0, 1, 2, 4],
        "POP": [10] * 6,
        "county": list("xxxyyy"),
        "old": ["west"] * 3 + ["east"] * 3,
    }
    squares = [shapely.box(500_000 + 1000 * x, 0, 501_000 + 1000 * x, 1000) for x in range(6)]
    return geopandas.GeoDataFrame(columns, geometry=squares, index=list("abcdef"), crs=32615)


@pytest.fixture
def public_data():
    if "FCD_DATA" not in os.environ:
        pytest.skip("FCD_DATA does not name the folder of public maps")
    return Path(os.environ["FCD_DATA"])
