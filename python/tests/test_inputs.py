import subprocess
import sys
from decimal import Decimal

import geopandas
import networkx
import numpy
import pandas
import pytest

import pyfcd

RULES = {"counts": ["D", "R"], "k": 2, "max_size": "none"}
BEST = [1, 1, 2, 2, 2, 2]


def path_graph(strip, nodes):
    graph = networkx.path_graph(nodes)
    for node, row in zip(nodes, strip.itertuples(), strict=True):
        graph.nodes[node].update(D=numpy.int32(row.D), R=row.R)
    return graph


def test_a_frame_gives_what_its_file_gives(town):
    rules = {"counts": "blue,orange", "size": "population", "k": 5, "max_margin": "30%"}
    rules["tolerance"] = "10%"
    of_file = pyfcd.solve(town, **rules, threads=1)
    of_frame = pyfcd.solve(geopandas.read_file(town).set_index("id"), **rules, threads=1)
    assert of_frame.plan == of_file.plan
    assert of_frame.districts == of_file.districts
    assert of_frame.polsby_popper == of_file.polsby_popper > 0


@pytest.mark.parametrize(
    "index",
    [
        [5, 4, 3, 2, 1, 0],
        ["007", "7", "07", "a", "b", "c"],
        [1, "1", " 1", "", 2.5, (1, 2)],
        [2**70 + n for n in range(6)],
        pandas.MultiIndex.from_product([["x", "y"], [1, 2, 3]], names=["part", "number"]),
        pandas.date_range("2020-01-01", periods=6),
    ],
)
def test_any_index_comes_back_as_given(strip, index):
    strip.index = index
    result = pyfcd.solve(strip, **RULES)
    assert result.plan == dict(zip(strip.index, BEST, strict=True))
    assert pyfcd.check(strip, result.plan, **RULES).margin == 0


def test_any_node_comes_back_as_given(strip):
    nodes = [(0, 1), frozenset("a"), 1, "1", object(), 2.5]
    result = pyfcd.solve(path_graph(strip, nodes), **RULES)
    assert result.plan == dict(zip(nodes, BEST, strict=True))


def test_directions_are_ignored_aloud(strip):
    with pytest.warns(pyfcd.InputWarning, match="directions"):
        assert pyfcd.solve(path_graph(strip, range(6)).to_directed(), **RULES).margin == 0


@pytest.mark.parametrize("dtype", ["uint8", "float32", "Int64", "Float64", "str", "category"])
def test_numbers_of_any_type_are_counts(strip, dtype):
    result = pyfcd.solve(strip.astype({"D": dtype}), **RULES)
    assert result.districts[1]["counts"] == {"D": 7, "R": 7}


def test_mixed_and_nested_values_are_counts(strip):
    strip["D"] = [numpy.int8(3), Decimal(1), "4", 0.0, numpy.float32(1), 2]
    strip["votes"] = [{"R": numpy.int64(r), "other": numpy.nan} for r in strip.R]
    result = pyfcd.solve(strip, counts=["D", "R=votes.R"], min_size=2, k=2)
    assert result.districts[1]["counts"] == {"D": 7, "R": 7}


@pytest.mark.parametrize("dtype", ["float64", "Int64", "object"])
def test_a_gap_is_an_error_unless_it_is_zero(strip, dtype):
    strip["D"] = pandas.Series([3, 1, 4, None, 1, 2], index=strip.index, dtype=dtype)
    with pytest.raises(pyfcd.InputError, match='"D".*missing="zero"'):
        pyfcd.solve(strip, **RULES)
    with pytest.warns(pyfcd.InputWarning):
        assert pyfcd.solve(strip, **RULES, missing="zero").margin == 0


def test_rounding_warns_at_the_callers_line(strip):
    halves = strip.assign(D=strip.D - 0.5 * (strip.D > 0))
    with pytest.raises(pyfcd.InputError, match="rounding"):
        pyfcd.solve(halves, **RULES)
    with pytest.warns(pyfcd.InputWarning, match='"D"') as caught:
        assert pyfcd.solve(halves, accept=["rounding"], **RULES).margin == 0
    assert [warning.filename for warning in caught] == [__file__] * 2


def test_excluded_units_are_in_no_district(strip):
    with pytest.warns(pyfcd.InputWarning) as caught:
        result = pyfcd.solve(strip, **RULES, exclude="id=a")
        assert pyfcd.check(strip, result, **RULES, exclude="id=a").plan == result.plan
    for words in ["`exclude`", "4 of 22 votes"]:
        assert any(words in str(warning.message) for warning in caught)
    assert list(result.plan) == list("bcdef")


@pytest.mark.filterwarnings("ignore::pyfcd.InputWarning")
def test_links_name_keys(strip):
    strip.index = [(n, n) for n in range(6)]
    edits = {"link": [((0, 0), (5, 5))], "unlink": [((2, 2), (3, 3))]}
    assert pyfcd.check(strip, [1, 2, 2, 1, 1, 1], **RULES, **edits).valid
    assert not pyfcd.check(strip, BEST, **RULES, **edits).valid


def test_a_table_takes_its_edges_from_a_file(strip, tmp_path):
    (tmp_path / "edges.csv").write_text("source,target\na,b\nb,c\nc,d\nd,e\ne,f\n")
    table = pandas.DataFrame(strip[["D", "R"]])
    assert list(pyfcd.solve(table, **RULES, edges=tmp_path / "edges.csv").plan.values()) == BEST


def test_other_packages_are_optional(town):
    script = (
        "import sys, pyfcd\n"
        "assert pyfcd.solve(sys.argv[1], counts='blue,orange', k=2, tolerance=0.5).plan\n"
        "assert not {'numpy', 'pandas', 'networkx', 'shapely'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script, town], check=True)


@pytest.mark.filterwarnings("ignore::pyfcd.InputWarning")
def test_iowa(public_data):
    iowa = geopandas.read_file(public_data / "shapes/IA_counties/IA_counties.shp")
    rules = {"counts": ["PRES16D", "PRES16R"], "size": "TOTPOP", "k": 4, "tolerance": 0.01}
    result = pyfcd.solve(iowa, **rules, time_limit=None)
    assert (result.status, result.margin) == ("optimal", 36_829)
    assert pyfcd.check(iowa, "CD", **rules).margin == 103_828
