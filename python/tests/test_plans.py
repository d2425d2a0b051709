import gerrychain
import networkx
import numpy
import pandas
import pytest

import pyfcd

RULES = {"counts": ["D", "R"], "size": "POP"}
OLD = dict(zip("abcdef", ["west"] * 3 + ["east"] * 3, strict=True))
BEST = OLD | {"c": "east"}


def test_every_form_of_a_plan_is_judged_alike(strip, tmp_path):
    strip.old.rename("district").to_csv(tmp_path / "old.csv", index_label="id")
    backwards = dict(reversed(OLD.items()))
    plans = ["old", backwards, pandas.Series(backwards), list(OLD.values()), tmp_path / "old.csv"]
    for plan in [*plans, numpy.array(strip.old)]:
        verdict = pyfcd.check(strip, plan, **RULES)
        assert (verdict.valid, verdict.margin, verdict.plan) == (True, 4, OLD)
    assert pyfcd.check(strip, plan_column="old", **RULES).plan == OLD


def test_a_broken_plan_is_false(strip):
    verdict = pyfcd.check(strip, {"a": 1, "b": 2, "c": 1, "d": 2, "e": pandas.NA}, **RULES)
    assert not verdict
    assert {each["kind"] for each in verdict.violations} == {"unassigned", "disconnected"}
    assert list(verdict.plan) == list("abcd")


@pytest.mark.parametrize("names", [(0, 1), ("1", "2"), ("01", "B"), (2.0, 1.0), ((1, 2), (3, 4))])
def test_districts_come_back_as_given(strip, names):
    start = [names[0]] * 3 + [names[1]] * 3
    result = pyfcd.improve(strip, start, **RULES, tolerance="50%")
    assert list(map(repr, result.plan.values())) == list(map(repr, start[1:] + start[-1:]))
    assert set(result.to_dataframe().index) == set(names)


def test_improve_takes_what_is_not_given_from_the_plan(strip):
    assert pyfcd.improve(strip, "old", **RULES).plan == OLD
    freer = pyfcd.improve(strip, "old", **RULES, min_size=1)
    assert (freer.plan, freer.moved, freer.before["margin"]) == (BEST, 10, 4)


@pytest.mark.parametrize(
    "rule",
    [
        {"tolerance": 0.1},
        {"min_size": numpy.int64(30)},
        {"max_size": 30.0},
        {"max_moved": 0},
        {"lock": "west"},
        {"objective": "moved"},
        {"region": "county", "max_splits": 0},
        {"majority": "1:D/D+R:60%", "objective": "share"},
    ],
)
def test_each_rule_binds(strip, rule):
    assert pyfcd.solve(strip, **RULES, max_size="none", start=OLD).plan == BEST
    sizes = {} if rule.keys() & {"tolerance", "min_size", "max_size"} else {"tolerance": "none"}
    result = pyfcd.solve(strip, **RULES, **sizes, start=OLD, **rule)
    assert result.plan not in (None, BEST)
    assert pyfcd.check(strip, result, **RULES, start_column="old", **rule).valid


def test_rules_in_files_bind(strip, tmp_path):
    (tmp_path / "allowed.csv").write_text("id,district\nc,west\n")
    (tmp_path / "sizes.csv").write_text("district,min_size\nwest,30\neast,10\n")
    for rule in [{"allowed": tmp_path / "allowed.csv"}, {"district_rules": tmp_path / "sizes.csv"}]:
        assert pyfcd.solve(strip, **RULES, max_size="none", start="old", **rule).plan["c"] == "west"


@pytest.mark.parametrize("index", [list("abcdef"), [3, 5, 0, 1, 4, 2]])
def test_plans_go_to_gerrychain_and_back(strip, index):
    strip.index = index
    graph = gerrychain.Graph.from_geodataframe(strip, cols_to_add=["D", "R", "POP"])
    result = pyfcd.solve(graph, **RULES, max_size="none", k=2)
    partition = gerrychain.Partition(graph, result.plan)
    assert len(partition["cut_edges"]) == result.cut_edges == 1
    for data in [graph, strip]:
        assert pyfcd.check(data, partition, **RULES).plan == result.plan
        assert pyfcd.solve(data, **RULES, max_size="none", start=partition).moved == 0
    with pytest.raises(pyfcd.InputError, match="give the Partition"):
        pyfcd.check(graph, partition.assignment, **RULES)

    renumbered = pyfcd.improve(partition.graph, partition, **RULES)
    assert renumbered.plan == dict(partition.assignment)
    assert pyfcd.check(graph, renumbered, **RULES).plan == result.plan


def test_a_graph_without_polygons_is_scored_by_its_stated_lengths(strip):
    graph = networkx.path_graph(strip.index)
    networkx.set_edge_attributes(graph, 1000, "shared_perim")
    for node, row in strip.iterrows():
        outer = 3000 if node in "af" else 2000
        graph.nodes[node].update(D=row.D, R=row.R, POP=row.POP, area=1e6, boundary_perim=outer)
    score = 4 * numpy.pi * 3 / 8**2
    assert pyfcd.check(graph, OLD, **RULES).polsby_popper == pytest.approx(score, abs=1e-6)
    assert pyfcd.check(strip, OLD, **RULES).polsby_popper == pytest.approx(score, abs=1e-2)


def test_school_zones_from_a_frame_of_addresses(tmp_path):
    homes = pandas.DataFrame({"lon": [0, 0.01, 0.02, 0.07], "lat": 0.0, "pupils": 10})
    schools = tmp_path / "schools.csv"
    schools.write_text("district,lon,lat,max_size\nW,0,0,20\nE,0.07,0,40\n")
    rules = {"size": "pupils", "district_rules": schools, "objective": "distance"}
    with pytest.warns(UserWarning, match="Delaunay"):
        result = pyfcd.solve(homes, **rules, max_distance="6km")
    assert (result.status, list(result.plan.values())) == ("optimal", ["W", "W", "E", "E"])
    assert result.value == result.distance == pytest.approx(1.5 * 1.113195, abs=1e-5)
    assert result.to_dataframe().loc["E", "longest_distance"] == result.longest_distance
