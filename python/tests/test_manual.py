import inspect
import re
import shutil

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
