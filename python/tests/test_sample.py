import json
import pickle

import gerrychain
import pandas
import pytest

import pyfcd

RULES = {"counts": ["blue", "orange"], "size": "population", "k": 5, "tolerance": 0.05}
BRIEF = {"burn_in": 200, "steps": 50}


def test_plans_and_rows_agree_with_check(town):
    with pytest.warns(pyfcd.InputWarning, match="do not trust"):
        found = pyfcd.sample(town, 10, **RULES, **BRIEF)
    frame = found.to_dataframe()
    assert (found.samples, len(found.plans), list(frame.index)) == (10, 10, list(range(1, 11)))
    assert list(frame["chain"][:5]) == [1, 2, 3, 4, 1] and not found.mixed
    verdict = pyfcd.check(town, found.plans[-1], **RULES)
    last = frame.loc[10]
    assert verdict.valid and last["cut_edges"] == verdict.cut_edges
    assert last["wins.blue"] == verdict.wins["blue"]
    assert last["efficiency_gap"] == verdict.efficiency_gap
    assert frame["close"].mean() == pytest.approx(found.measures["close"]["mean"])
    again = pickle.loads(pickle.dumps(found))
    assert again.plans[2:4] == found.plans[2:4] and again.summary() == found.summary()


def test_plans_make_partitions_and_a_start_gets_its_percentiles(strip):
    graph = gerrychain.Graph.from_geodataframe(strip, cols_to_add=["D", "R", "POP", "old"])
    heard = []
    found = pyfcd.sample(
        graph, 2000, counts=["D", "R"], min_size=2, start="old", progress=heard.append
    )
    partitions = [gerrychain.Partition(graph, plan) for plan in found.plans[:20]]
    assert all(len(partition["cut_edges"]) == 1 for partition in partitions)
    # The five cuts of the strip are equally likely, and have margins of 2, 0, 4, 3 and 2.
    margin = found.measures["margin"]
    assert found.mixed and margin["start"] == 4
    assert margin["percentile"] == pytest.approx(90, abs=2)
    assert (heard[-1].objective, heard[-1].value, heard[-1].bound) == ("sample", 2000, 2000)
    assert "start plan" in found._repr_svg_()


def test_an_output_takes_the_plans(strip, tmp_path):
    outputs = [tmp_path / "plans.jsonl", tmp_path / "rows.csv"]
    found = pyfcd.sample(strip, 50, counts=["D", "R"], min_size=2, k=2, output=outputs)
    lines = [json.loads(line) for line in outputs[0].read_text().splitlines()]
    assert found.plans is None and [line["sample"] for line in lines] == list(range(1, 51))
    written = pandas.read_csv(outputs[1], index_col="sample")
    pandas.testing.assert_frame_equal(written, found.to_dataframe(), check_dtype=False)
    with pytest.raises(pyfcd.InputError, match="must end in .jsonl or .csv"):
        pyfcd.sample(strip, counts=["D", "R"], min_size=2, k=2, output=tmp_path / "plans.gpkg")


def test_no_plan_is_no_error_and_other_jobs_refuse_its_keywords(strip):
    found = pyfcd.sample(strip, counts=["D", "R"], min_size=2, k=7)
    assert (found.status, len(found.plans), len(found.to_dataframe())) == ("infeasible", 0, 0)
    with pytest.raises(TypeError, match="option of sample"):
        pyfcd.solve(strip, counts=["D", "R"], min_size=2, k=2, region_weight=0.1)
