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


def test_every_flag_of_solve_is_a_keyword():
    sources = ROOT / "crates/fcd-cli/src/bin/fcd-cli/args"
    flags = set()
    for source in sources.glob("*.rs"):
        field = r"#\[arg\([^\n]*\blong\b.*?\n\s*(?:pub\(crate\) )?(\w+):"
        flags |= set(re.findall(field, source.read_text(), re.DOTALL))
    assert flags == set(pyfcd.Options.__annotations__) - {"progress"}
