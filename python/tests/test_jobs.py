import pickle

import pytest

import pyfcd

VOTES = dict(counts=["D", "R"], size="POP")


def test_inspect_and_count(strip):
    found = pyfcd.inspect(strip, **VOTES)
    assert (found.vertices, found.edges, found.to_dict()["class"]) == (6, 5, "path")
    assert "6 vertices, 5 edges, 1 component" in found.summary()
    assert pyfcd.count(strip, **VOTES, k=3).count == 10


def test_a_summary_spells_keywords_and_outlives_a_pickle(strip):
    result = pyfcd.solve(strip, **VOTES, max_size="none", k=2)
    assert "optimal: margin 0" in result.summary()
    assert 'wins=["proportional"]' in result.summary()
    assert pickle.loads(pickle.dumps(result)).summary() == result.summary()


def test_several_plans_are_compared(strip, tmp_path):
    both = pyfcd.check(strip, "old", [1, 1, 2, 2, 2, 2], **VOTES, max_margin=0)
    assert not both
    assert [plan.valid for plan in both.plans] == [False, True]
    assert both.plans[1].plan == dict(zip("abcdef", [1, 1, 2, 2, 2, 2], strict=True))
    assert both.to_dataframe()["margin"].to_dict() == {"old": 4, "plan 2": 0}
    both.plans[0].save(tmp_path / "old.html")
    with pytest.raises(pyfcd.InputError, match="one plan"):
        both.save(tmp_path / "both.csv")


def test_a_config_gives_the_input_and_keywords_override_it(town, tmp_path):
    config = tmp_path / "town.toml"
    config.write_text(
        f"input = '{town}'\ncounts = 'blue,orange'\nk = 3\nmin_size = 2\nmax_margin = '50%'\n"
    )
    assert pyfcd.solve(config=config).rules["k"] == 3
    assert pyfcd.solve(config=config, k=2).rules["k"] == 2
    config.write_text("max_split = 3")
    with pytest.raises(pyfcd.InputError, match="line 1.*`max_splits`"):
        pyfcd.solve(town, config=config)


def test_a_result_and_its_page_have_the_version_and_the_warnings(strip, tmp_path):
    with pytest.warns(pyfcd.InputWarning, match="link") as heard:
        result = pyfcd.solve(
            strip, **VOTES, k=2, tolerance=0, link=[("a", "f")], title="Row", palette={"D": "#123"}
        )
    assert result.version == pyfcd.__version__
    assert result.warnings == [str(heard[0].message)]
    result.save(tmp_path / "plan.html")
    page = (tmp_path / "plan.html").read_text()
    assert all(words in page for words in ["<h1>Row</h1>", "#112233", "pyfcd.solve("])


def test_wins_are_measured_and_limited(strip):
    result = pyfcd.solve(strip, **VOTES, max_size="none", k=2, wins=["D=1", "R=1.."])
    assert (result.wins, result.vote_percent) == ({"D": 1, "R": 1}, {"D": 50, "R": 50})
    assert result.efficiency_gap is not None
    assert 'wins=["proportional"]' in pyfcd.solve(strip, **VOTES, max_size="none", k=2).summary()


def test_a_range_has_a_result_at_each_end(strip, tmp_path):
    found = pyfcd.range(strip, **VOTES, max_size="none", k=3)
    assert found.status == "optimal"
    most = found.ranges["D"]["most"]
    assert most.value == most.bound == pyfcd.check(strip, most, **VOTES).wins["D"] == 2
    assert found.to_dataframe().loc["R", "ceiling"] == 2
    found.save(tmp_path / "range.svg")
    assert pickle.loads(pickle.dumps(found)).to_dict() == found.to_dict()


def test_rules_on_several_kinds_of_region(strip):
    strip["pair"] = list("ppqqrr")
    kinds = dict(**VOTES, k=2, tolerance="none", region=["county", "pair"])
    whole = pyfcd.solve(strip, **kinds, objective="splits")
    assert (whole.status, whole.to_dict()["region_splits"]) == ("optimal", [0, 1])
    assert pyfcd.solve(strip, **kinds, max_splits="pair=0").to_dict()["region_splits"] == [1, 0]
    assert pyfcd.solve(strip, **kinds, max_splits_each=0).margin == 4
    assert pyfcd.solve(strip, **VOTES, max_size="none", k=2, within="pair").status == "infeasible"


def test_a_certified_result_is_confirmed_and_a_forged_one_is_not(town, tmp_path):
    rules = {"counts": ["blue", "orange"], "size": "population", "k": 5, "tolerance": 0.02}
    result = pyfcd.solve(town, **rules, certify=True)
    result.save(tmp_path / "result.msgpack")
    assert result.certificate == {"argument": "components"} and "certified" in result.summary()
    for claim in [result, result.to_dict(), tmp_path / "result.msgpack"]:
        assert pyfcd.check(town, claim, **rules, certify=True).certified is True
    forged = result.to_dict() | {"status": "feasible", "bound": result.bound + 1}
    del forged["lower_bound"]
    verdict = pyfcd.check(town, forged, **rules, certify=True)
    assert (bool(verdict), verdict.certified, verdict.valid) == (False, False, None)
    assert "does not prove" in repr(verdict)
    bare = pyfcd.check(town, result.to_dict() | {"certificate": None}, **rules, certify=True)
    assert (bool(bare), bare.certified) == (False, None)
    with pytest.raises(TypeError, match="confirms a result"):
        pyfcd.check(town, [1, 2], **rules, certify=True)


def test_elections_limits_and_communities_are_keywords(strip, tmp_path):
    (tmp_path / "c.csv").write_text("id,community\na,bay\nb,bay\nc,hill\nd,hill\n")
    result = pyfcd.solve(
        strip.assign(D2=[9, 0, 0, 0, 0, 0], R2=[0, 0, 0, 0, 0, 9]),
        counts=["D", "R"],
        size="POP",
        k=2,
        tolerance="none",
        election="second=D2,R2",
        wins="nearest",
        limit="POP=20..",
        communities=tmp_path / "c.csv",
        objective="communities",
    )
    assert (result.status, result.communities, result.seats_off) == ("optimal", 2, 0)
    assert result.elections["second"]["wins"] == {"D": 1, "R": 1}


def test_several_plans_are_saved_as_one_page_with_names(strip, tmp_path):
    named = strip.assign(title=["Exton"] * 3 + ["Wye"] * 3)
    both = pyfcd.check(named, "old", [1, 1, 2, 2, 2, 2], region="county", names="county=title")
    both.save(tmp_path / "both.html")
    page = (tmp_path / "both.html").read_text()
    assert "2 plans side by side: old, plan 2" in page
    assert ">Exton<" in page
