import re

import networkx
import pytest

import pyfcd

RULES = {"counts": ["D", "R"], "k": 2}


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"k": None}, "with `k`"),
        ({"k": 0}, "k=0: expected a whole number"),
        ({"k": 2.5}, "k=2.5"),
        ({"counts": ["D", "--size"]}, '"--size"'),
        ({"counts": None}, 'counts=["A", "B"]'),
        ({"counts": []}, "no column"),
        ({"color": "old"}, "`counts` cannot be used with `color`"),
        ({"tolerance": 0.1, "min_size": 1}, "`tolerance` cannot be used with `min_size`"),
        ({"tolerance": float("nan")}, "tolerance="),
        ({"max_margin": 0.1}, "a percentage such as 10%"),
        ({"max_splits": 1}, "with `region`"),
        ({"time_limit": -1}, "time_limit="),
        ({"threads": 10**6}, "threads="),
        ({"objective": "best"}, "objective="),
        ({"algorithm": "star", "tolerance": "none"}, "does not fit"),
        ({"adjacency": "king"}, "rook or queen"),
        ({"exclude": "old"}, "a pattern"),
        ({"link": [("a", "z")]}, '"z"'),
        ({"start": {"z": 1}}, "start: there is no unit 'z'"),
        ({"start": [1, 2]}, "2 entries for 6 units"),
        ({"start": [1, 1, "1", 2, 2, 2]}, "read alike"),
    ],
)
def test_a_bad_value_is_named(strip, options, words):
    with pytest.raises(pyfcd.InputError, match=re.escape(words)):
        pyfcd.solve(strip, **RULES | options)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"tolerence": 0.1}, "did you mean `tolerance`"),
        ({"output": "plan.csv"}, "save"),
        ({"k": True}, "`k` takes a number"),
        ({"size": ["D", "R"]}, "`size` takes"),
        ({"compact": "no"}, "true or false"),
        ({"link": ("a", "b")}, "list of pairs"),
        ({"allowed": {"a": 1}}, "`allowed` cannot take a dict"),
        ({"start": 3}, "`start` takes"),
        ({"progress": True}, "takes a function"),
    ],
)
def test_a_wrong_type_is_named(strip, options, words):
    with pytest.raises(TypeError, match=words):
        pyfcd.solve(strip, **RULES | options)


def test_bad_data_is_refused(strip, tmp_path):
    cases = [
        (tmp_path / "absent.shp", "absent.shp"),
        (strip.set_index("county"), "has 'x' twice"),
        (strip.assign(D=-1), '"D"'),
        (strip.assign(D=2**80), '"D"'),
        (strip.rename(columns={"R": "D"}), "could mean"),
        (strip.drop(columns="geometry"), "no edges, polygons or points"),
        (networkx.Graph(), "graph: "),
    ]
    for data, words in cases:
        with pytest.raises(pyfcd.InputError, match=words):
            pyfcd.solve(data, **RULES)
    with pytest.raises(TypeError, match="not list"):
        pyfcd.solve([1, 2], **RULES)


def test_a_file_that_cannot_be_written(strip, tmp_path):
    result = pyfcd.solve(strip, **RULES, tolerance=0)
    with pytest.raises(OSError, match="there is no folder"):
        result.save(tmp_path / "absent/plan.csv")
    with pytest.raises(pyfcd.InputError, match="must end in"):
        result.save(tmp_path / "plan.txt")


def test_a_reason_names_keywords(strip):
    result = pyfcd.solve(strip, **RULES | {"k": 7}, size="POP", tolerance=0)
    fewer = pyfcd.solve(strip, **RULES | {"k": 4}, tolerance=0)
    assert "--" not in result.reason
    assert "min_size=5 max_size=6" in fewer.reason
