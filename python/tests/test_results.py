import json
import pickle

import geopandas
import pytest

import pyfcd

RULES = {"counts": ["D", "R"], "size": "POP", "k": 2, "max_size": "none"}
ENDINGS = ["csv", "geojson", "gpkg", "json", "msgpack"]


def test_fields_are_attributes(strip):
    result = pyfcd.solve(strip, **RULES)
    assert (result.status, result.lower_bound, result.reason) == ("optimal", 0, None)
    assert all(getattr(result, name) == value for name, value in result.to_dict().items())
    table = result.to_dataframe()
    assert table.loc[2, ["size", "D", "R", "margin"]].tolist() == [40, 7, 7, 0]


def test_a_colour_cannot_hide_a_measure(strip):
    table = pyfcd.solve(strip, counts=["margin=D", "R"], min_size=2, k=2).to_dataframe()
    assert table.loc[2, ["margin", "counts.margin"]].tolist() == [0, 7]


@pytest.mark.parametrize("ending", ENDINGS)
@pytest.mark.filterwarnings("ignore::pyfcd.InputWarning")
def test_a_saved_plan_reads_back(strip, tmp_path, ending):
    result, path = pyfcd.solve(strip, **RULES), tmp_path / f"plan.{ending}"
    result.save(path)
    assert pyfcd.check(strip, path, **RULES).plan == result.plan


def test_districts_are_saved_in_the_frames_system(strip, tmp_path):
    pyfcd.check(strip, "old", **RULES).save(tmp_path / "districts.gpkg", districts=True)
    districts = geopandas.read_file(tmp_path / "districts.gpkg")
    assert (districts.crs, districts.area.tolist()) == (strip.crs, [3e6, 3e6])


def test_users_text_stays_text_in_pictures(strip, tmp_path):
    result = pyfcd.improve(strip, ["<img src=x>"] * 3 + ["b"] * 3, **RULES)
    result.save(tmp_path / "plan.html")
    for picture in [result._repr_svg_(), (tmp_path / "plan.html").read_text()]:
        assert "&lt;img" in picture and "<img" not in picture


def test_no_plan_is_a_result_too(strip, tmp_path):
    result = pyfcd.solve(strip, **RULES | {"k": 7})
    assert (result.status, result.plan, result._repr_svg_()) == ("infeasible", None, None)
    assert result.to_dataframe().empty
    result.save(tmp_path / "result.json")
    assert json.loads((tmp_path / "result.json").read_text()) == result.to_dict()
    with pytest.raises(pyfcd.InputError, match="no plan"):
        result.save(tmp_path / "plan.csv")


def test_a_frontier_holds_results(strip, tmp_path):
    frontier = pyfcd.frontier(strip, **RULES, start="old", objective="margin")
    steps = frontier.to_dataframe()[["margin", "moved"]].to_numpy().tolist()
    assert sorted(steps) == [[0, 10], [4, 0]]
    assert all(pyfcd.check(strip, plan, **RULES).valid for plan in frontier.plans)
    frontier.save(tmp_path / "frontier.html")
    frontier.plans[0].save(tmp_path / "plan.csv")
    with pytest.raises(pyfcd.InputError, match="one plan"):
        frontier.save(tmp_path / "plan.csv")


@pytest.mark.parametrize("job", [pyfcd.solve, pyfcd.improve, pyfcd.check, pyfcd.frontier])
def test_a_pickle_keeps_the_fields_and_the_picture(strip, job):
    plan = {"plan": "old"} if job in (pyfcd.improve, pyfcd.check) else {}
    result = job(strip, **plan, **RULES, region="county", progress=lambda _: None)
    copy = pickle.loads(pickle.dumps(pickle.loads(pickle.dumps(result))))
    assert (repr(copy), copy.to_dict()) == (repr(result), result.to_dict())
    assert copy._repr_svg_() == result._repr_svg_()
    assert "<svg" in copy._repr_svg_()


def test_an_input_file_is_neither_replaced_nor_confused(strip, tmp_path):
    path = tmp_path / "strip.gpkg"
    strip.to_file(path, index=False)
    result = pyfcd.solve(path, **RULES)
    with pytest.raises(pyfcd.InputError, match="also an input"):
        result.save(path)
    copy = pickle.loads(pickle.dumps(result))
    strip.assign(D=1).to_file(path, index=False)
    assert copy.plan == result.plan
    with pytest.raises(pyfcd.InputError, match="has changed"):
        copy.save(tmp_path / "plan.svg")


def test_a_foreign_file_is_replaced_only_by_force(strip, tmp_path):
    result = pyfcd.solve(strip, **RULES)
    path = tmp_path / "votes.csv"
    path.write_text("id,votes\n")
    with pytest.raises(pyfcd.InputError, match="force"):
        result.save(path)
    assert path.read_text() == "id,votes\n"
    result.save(path, force=True)
    result.save(path)
    assert path.read_text().startswith("id,district")


def test_sizes_have_to_be_settled(strip):
    with pytest.raises(pyfcd.InputError, match='tolerance="none"'):
        pyfcd.solve(strip, counts=["D", "R"], k=2)
