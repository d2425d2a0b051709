import inspect
import re
import shutil

import pandas
from conftest import ROOT

import pyfcd


def test_the_examples_run(town, tmp_path, monkeypatch):
    manual = (ROOT / "docs/python.md").read_text()
    shutil.copy(town, tmp_path)
    monkeypatch.chdir(tmp_path)
    names = {}
    for example in re.findall(r"```python\n(.*?)```", manual, re.DOTALL):
        exec(example, names)
    assert names["tidier"].margin <= names["found"].margin
    assert (tmp_path / "plan.html").exists()


def test_every_flag_is_a_keyword():
    of_sample = set(inspect.signature(pyfcd.sample).parameters) - {"data", "output", "options"}
    keywords = set(pyfcd.Options.__annotations__) - {"progress"}
    assert set(pyfcd._native.KEYWORDS) - {"plan_column"} == keywords | of_sample


def test_every_measure_is_an_attribute():
    assert all(getattr(pyfcd.Result, name) is None for name in pyfcd._native.MEASURES)


def test_the_example_on_blocks_runs(tmp_path, monkeypatch):
    manual = (ROOT / "docs/objectives.md").read_text()
    (example,) = re.findall(r"```python\n(.*?)```", manual, re.DOTALL)
    monkeypatch.chdir(tmp_path)
    (tmp_path / "blocks.csv").write_text("id,VTD\n1,01\n2,02\n")
    (tmp_path / "precinct-plan.csv").write_text("id,district\n01,a\n02,b\n")
    exec(example, {"pandas": pandas})
    assert (tmp_path / "planned.csv").read_text() == "id,VTD,PLAN\n1,01,a\n2,02,b\n"
