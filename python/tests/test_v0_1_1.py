"""A program written against release 0.1.1, which uses each public name and keyword of pyfcd 0.1.0.

It is frozen: if it fails, a user's program would too, so mend the package. A new release gets a
file of its own. It shares no fixture with the other tests, as those may change.
"""

import json
import pickle

import geopandas
import gerrychain
import networkx
import pandas
import pytest
import shapely

import pyfcd
from pyfcd import Frontier, InputError, InputWarning, Options, Progress, Result, Verdict

pytestmark = pytest.mark.filterwarnings("ignore::pyfcd.InputWarning")

VOTES = dict(counts=["red", "blue"], size="people")
OLD = dict(zip("abcdef", ["west"] * 3 + ["east"] * 3, strict=True))
BEST = OLD | {"c": "east"}
# What each of Result and Verdict says of BEST.
MEASURES = dict(margin=1, margin_percent=6.67, close=2, cut_edges=1, splits=1, moved=10)
CRITERIA = dict(region="county", majority=["1:young/adults"], start="old", max_moved=10)


@pytest.fixture
def row(tmp_path, monkeypatch):
    """Six squares. The first two and the rest are the best two districts by any margin."""
    monkeypatch.chdir(tmp_path)
    columns = {
        "red": [3, 1, 4, 0, 1, 2],
        "blue": [1, 3, 0, 1, 2, 5],
        "people": [10] * 6,
        "young": [6, 6, 1, 1, 1, 1],
        "adults": [8] * 6,
        "code": list("ABCDEF"),
        "county": list("xxxyyy"),
        "old": list(OLD.values()),
    }
    squares = [shapely.box(500_000 + 1000 * x, 0, 501_000 + 1000 * x, 1000) for x in range(6)]
    return geopandas.GeoDataFrame(columns, geometry=squares, index=list(OLD), crs=32615)


@pytest.fixture
def write(tmp_path):
    def write(name, text):
        (tmp_path / name).write_text(text, encoding="latin1")
        return tmp_path / name

    return write


def assert_has(answer, **attributes):
    assert {name: getattr(answer, name) for name in attributes} == attributes


def assert_is_best(answer):
    assert_has(answer, format=2, plan=BEST, majorities=[1], labels=["east", "west"], **MEASURES)
    assert answer.name is None or isinstance(answer.name, str)
    assert answer.polsby_popper == pytest.approx(0.6, abs=0.01)
    assert answer.reock == pytest.approx(0.404, abs=0.01)
    assert answer.rules["max_moved"] == 10
    assert answer.districts[0]["counts"] == {"red": 7, "blue": 8}
    assert answer.to_dict().items() >= MEASURES.items()
    table = answer.to_dataframe()
    assert list(table.loc["east", ["size", "red", "blue", "margin"]]) == [40, 7, 8, 1]
    assert {"margin_percent", "polsby_popper", "reock"} <= set(table.columns)


def test_names():
    names = "Frontier InputError InputWarning Options Progress Result Verdict"
    assert {*names.split(), "check", "frontier", "improve", "solve"} <= set(pyfcd.__all__)
    assert isinstance(pyfcd.__version__, str)
    assert issubclass(InputError, ValueError)
    assert issubclass(InputWarning, UserWarning)


def test_every_keyword_is_listed_and_may_be_none(row):
    keywords = """counts color size id missing decimal_mark encoding layer exclude join join_id
        edges add_edges adjacency snap link unlink link_islands k tolerance min_size max_size
        max_margin min_close region max_splits max_cut_edges majority objective close_within compact
        shape start start_column max_moved lock allowed district_rules algorithm decomposition
        time_limit memory_limit threads seed progress"""
    unset = dict.fromkeys(keywords.split())
    assert set(unset) <= set(Options.__annotations__)
    assert pyfcd.solve(row, **unset | Options(k=2, **VOTES)).margin == 1


def test_result(row):
    result = pyfcd.solve(data=row, **VOTES, **CRITERIA, seed=7)
    assert isinstance(result, Result)
    assert_is_best(result)
    assert_has(result, status="optimal", objective="margin", value=1, bound=1, lower_bound=1)
    assert_has(result, seed=7, reason=None, before=None, interrupted=False)
    assert_has(result, ids=list(OLD), assignment=[1, 1, 0, 0, 0, 0])
    assert isinstance(result.proof, str) and isinstance(result.algorithm, str)
    assert result.seconds >= 0

    assert set(pyfcd.solve(row, **VOTES, k=2).plan.values()) == {1, 2}
    none = pyfcd.solve(row, **VOTES, k=2, max_margin=0)
    assert_has(none, status="infeasible", plan=None, margin=None)
    assert isinstance(none.reason, str)
    assert pyfcd.solve(row, **VOTES, k=2, time_limit=0).status == "unknown"


def test_verdict(row):
    verdict = pyfcd.check(data=row, plan=BEST, **VOTES, **CRITERIA)
    assert isinstance(verdict, Verdict) and verdict
    assert_is_best(verdict)
    assert_has(verdict, valid=True, violations=[])

    invalid = pyfcd.check(row, plan_column="old", **VOTES, max_margin=4)
    assert not invalid and invalid.valid is False
    [violation] = invalid.violations
    assert violation.items() >= {"kind": "margin_too_large", "district": "east"}.items()
    assert isinstance(violation["message"], str)


def test_improve(row):
    better = pyfcd.improve(data=row, plan="old", **VOTES, min_size=10, max_moved=10)
    assert isinstance(better, Result) and better.plan == BEST
    assert better.before.items() >= {"valid": True, "margin": 5, "cut_edges": 1}.items()
    assert pyfcd.improve(row, plan_column="old", **VOTES).plan == OLD


def test_frontier(row):
    found = pyfcd.frontier(data=row, **VOTES, start="old", objective="margin", seed=7)
    assert isinstance(found, Frontier)
    assert_has(found, format=2, status="optimal", objective="margin", bound=1, lower_bound=1)
    assert_has(found, seed=7, reason=None, interrupted=False, ids=list(OLD))
    assert found.name is None or isinstance(found.name, str)
    assert isinstance(found.proof, str) and found.seconds >= 0 and found.rules["k"] == 2
    assert all(isinstance(plan, Result) for plan in found.plans)
    assert [found.plans[0].plan, found.plans[-1].plan] == [BEST, OLD]
    assert len(found.to_dict()["plans"]) == len(found.plans)
    table = found.to_dataframe()
    assert list(table.loc[0, ["status", "value", "margin", "moved"]]) == ["optimal", 1, 1, 10]
    assert {"margin_percent", "close", "cut_edges", "polsby_popper", "reock"} <= set(table.columns)


def test_each_kind_of_data_and_plan(row, write):
    row.rename_axis("id").reset_index().to_file("row.gpkg", layer="units")
    row.head(2).to_file("row.gpkg", layer="others")
    table = pandas.DataFrame(row.drop(columns="geometry"))
    edges = write("edges.csv", "from,to\na,b\nb,c\nc,d\nd,e\ne,f\n")
    graph = networkx.path_graph(OLD)
    networkx.set_node_attributes(graph, table.to_dict("index"))
    chain = gerrychain.Graph.from_networkx(graph)
    for data, options in [
        ("row.gpkg", dict(layer=["units"])),
        (edges.with_name("row.gpkg"), dict(layer=["units"])),
        (table, dict(edges=edges)),
        (graph, {}),
        (chain, {}),
    ]:
        assert pyfcd.solve(data, **VOTES, **CRITERIA, **options).plan == BEST
    assert pyfcd.check(chain, gerrychain.Partition(chain, BEST), **VOTES).margin == 1

    path = write("plan.csv", "id,zone\n" + "".join(f"{a},{b}\n" for a, b in BEST.items()))
    result = pyfcd.solve(row, **VOTES, **CRITERIA)
    for plan in [path, str(path), BEST, pandas.Series(BEST), list(BEST.values()), result]:
        assert pyfcd.check(row, plan, **VOTES).plan == BEST
        assert pyfcd.solve(row, **VOTES, start=plan, objective="moved").plan == BEST
    assert pyfcd.check(row, path, plan_column="zone", **VOTES).plan == BEST
    assert pyfcd.solve(row, **VOTES, start=path, start_column="zone", max_moved=0).plan == BEST


def test_keywords_for_columns(row, write):
    def whole(data=row, **options):
        return pyfcd.solve(data, k=1, **options)

    assert whole(color="county").districts[0]["counts"] == {"x": 3, "y": 3}
    assert whole(counts=["all=red+blue"]).districts[0]["counts"] == {"all": 23}
    assert_has(whole(**VOTES, id="code"), ids=list("ABCDEF"), plan=dict.fromkeys(OLD, 1))
    assert list(whole(**VOTES, exclude=["county=y*"]).plan) == ["a", "b", "c"]
    extra = write("extra.csv", "key;café\na;1.000\nb;\nc;1\nd;1\ne;1\nf;1\n")
    joined = dict(join=[extra], join_id="key", encoding="latin1", size="café")
    for mark, size in [("comma", 1004), ("point", 5)]:
        assert whole(**joined, decimal_mark=mark, missing="zero").districts[0]["size"] == size
    with pytest.raises(InputError):
        whole(**joined, decimal_mark="comma", missing="error")


def test_keywords_for_neighbours(row, write):
    def is_connected(data, **options):
        return pyfcd.solve(data, **VOTES, k=1, **options).status != "infeasible"

    def with_last_moved(x, y):
        last = row.geometry.translate(x, y)["f"]
        return row.set_geometry([*row.geometry[:5], last], crs=row.crs)

    assert not is_connected(row, unlink=[("e", "f")])
    assert not is_connected(with_last_moved(0, 1000), adjacency="rook")
    assert is_connected(with_last_moved(0, 1000), adjacency="queen")
    apart = with_last_moved(5, 0)
    assert not is_connected(apart, link_islands=False)
    assert is_connected(apart, link_islands=True)
    assert is_connected(apart, snap=10.0)
    assert is_connected(apart, link=[("a", "f")])
    assert is_connected(apart, link=[("A", "F")], id="code")
    assert is_connected(apart, add_edges=[write("ferry.csv", "from,to\na,f\n")])


def test_each_rule_rules_out_the_best_plan(row, write):
    for rule in [
        dict(tolerance=0.01),
        dict(tolerance="1%"),
        dict(min_size=30),
        dict(max_size=30),
        dict(max_margin=0),
        dict(max_margin=[1, "6%"]),
        dict(min_close=2, close_within="5%"),
        dict(min_close=2, close_within=0.05),
        dict(region="county", max_splits=0),
        dict(max_cut_edges=0),
        dict(majority=["1:young/adults:80%"]),
        dict(max_moved=9),
        dict(max_moved="10%"),
        dict(lock=["west"]),
        dict(allowed=write("pins.csv", "id,district\nc,west\n")),
        dict(district_rules=write("sizes.csv", "district,max_size\neast,30\n")),
    ]:
        assert not pyfcd.check(row, BEST, **VOTES, start="old", **rule), rule
    lifts = "max_size max_margin min_close max_splits max_cut_edges max_moved objective allowed"
    assert pyfcd.check(row, BEST, **VOTES, **dict.fromkeys(lifts.split(), "none"))


def test_keywords_for_objectives_methods_and_limits(row, write):
    for objective, value in [("margin", 1), ("share", 6.67), ("close", 2), ("moved", 0)]:
        result = pyfcd.solve(row, **VOTES, start="old", objective=objective)
        assert_has(result, objective=objective, value=value, bound=value)
    for options in [
        dict(compact=True),
        dict(shape="cut-edges"),
        dict(shape="polsby-popper"),
        dict(algorithm="treewidth", decomposition=write("t.td", "s td 1 6 6\nb 1 1 2 3 4 5 6\n")),
        dict(time_limit="5m", memory_limit="500MB", threads=1),
        dict(time_limit=60.5, memory_limit=500_000_000),
    ]:
        assert pyfcd.solve(row, **VOTES, k=2, **options).margin == 1, options


def test_answers_are_saved_and_pickled(row, tmp_path):
    result = pyfcd.solve(row, **VOTES, **CRITERIA)
    for answer in [result, pyfcd.check(row, BEST, **VOTES, **CRITERIA)]:
        copy = pickle.loads(pickle.dumps(answer))
        assert type(copy) is type(answer) and copy.to_dict() == answer.to_dict()
        assert_is_best(copy)
        for name in ["p.csv", "p.geojson", "p.gpkg"]:
            copy.save(name)
            assert pyfcd.check(row, tmp_path / name, **VOTES).plan == BEST
        for name in ["d.geojson", "d.gpkg"]:
            copy.save(path=tmp_path / name, districts=True)
            assert sorted(geopandas.read_file(name)["size"]) == [20, 40]
    result.save("r.msgpack")
    assert pyfcd.check(row, tmp_path / "r.msgpack", **VOTES).plan == BEST

    found = pickle.loads(pickle.dumps(pyfcd.frontier(row, **VOTES, k=2)))
    for answer in [result, pyfcd.check(row, BEST, **VOTES), found, found.plans[0]]:
        answer.save("a.json")
        assert json.loads((tmp_path / "a.json").read_text()) == answer.to_dict()
        for name in ["a.svg", "a.html"]:
            answer.save(name)
            assert "<svg" in (tmp_path / name).read_text(encoding="utf-8")


def endless(progress):
    """A run on a grid that is too large for a proof, which `progress` has to end."""
    grid = networkx.convert_node_labels_to_integers(networkx.grid_2d_graph(30, 30))
    for node, columns in grid.nodes.items():
        columns.update(red=node**3 % 1009, blue=node**2 % 997, people=1)
    return pyfcd.solve(grid, **VOTES, k=150, tolerance=0, time_limit=60, progress=progress)


def test_progress_reports_and_ends_a_run():
    seen = []

    def interrupt(now):
        seen.append(now)
        raise KeyboardInterrupt

    with pytest.warns(InputWarning):
        assert endless(interrupt).interrupted is True
    now = seen[0]
    assert isinstance(now, Progress) and now.objective == "margin" and now.bound >= 0
    assert now.value is None or (now.value >= now.bound and now.cut_edges > 0)
    assert_has(Progress("close", None, 2, None), value=None, bound=2, cut_edges=None)
    with pytest.raises(ZeroDivisionError):
        endless(lambda now: 1 / 0)


def test_errors_and_warnings(row, tmp_path):
    for options in [dict(k=0), dict(size="absent"), dict(tolerance="much"), dict(algorithm="no")]:
        with pytest.raises(InputError):
            pyfcd.solve(row, **VOTES | dict(k=2) | options)
    for options in [dict(unheard_of=1), dict(compact="yes"), dict(edges=1), dict(progress=1)]:
        with pytest.raises(TypeError):
            pyfcd.solve(row, **VOTES, k=2, **options)
    with pytest.raises(InputError):
        pyfcd.solve("absent.json", k=2)
    with pytest.raises(InputError):
        pyfcd.check(row, "absent", **VOTES)
    with pytest.raises(TypeError):
        pyfcd.solve(1, k=2)
    with pytest.raises(OSError):
        pyfcd.solve(row, **VOTES, k=2).save(tmp_path / "absent" / "plan.csv")
    with pytest.warns(InputWarning):
        pyfcd.solve(row.assign(people=10.25), **VOTES, k=2)
