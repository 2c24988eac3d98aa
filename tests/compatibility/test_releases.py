"""Each folder holds files that a release wrote, and a program written against it."""

import csv
import json
import re
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

import jsonschema
import pytest

from tests.conformance.styles import EXAMPLES
from tests.test_package import surface

RELEASE = Path(__file__).parent / "0.1.0"
CHECK = f"check {EXAMPLES}/gsemo.py:optimize --algorithm gsemo"
SIMULATE = "simulate -n 6,20 --lambda 2 --seed 7 --jobs 1"


def stored(name):
    return json.loads((RELEASE / name).read_text(encoding="utf-8"))


def shape(value, path=""):
    """Each key by its path, with the type of its value. A list stands for its first entry."""
    if isinstance(value, dict):
        return {entry for key in value for entry in shape(value[key], f"{path}.{key}")}
    if isinstance(value, list):
        return {(path, list)} | (shape(value[0], f"{path}[]") if value else set())
    return {(path, float if type(value) is int else type(value))}


def test_the_script_still_runs(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "argv", ["script.py", str(tmp_path)])
    runpy.run_path(str(RELEASE / "script.py"))
    assert (tmp_path / "report/index.html").exists()


def test_no_name_parameter_or_flag_has_left():
    lost = set((RELEASE / "surface.txt").read_text().splitlines()) - set(surface())
    # That default passed updates that are wrong from four objectives on.
    assert lost == {"gsemo_oracle.assert_archive_conforms keyword objectives=(2, 3)"}


@pytest.mark.parametrize(
    ("name", "command"),
    [
        ("run.json", "run -n 4"),
        ("exact-step.json", "exact step -n 20 -d 1 --lambda 2"),
        ("exact-runtime.json", "exact runtime -n 4"),
        ("simulate.json", f"{SIMULATE} --runs 5"),
        ("audit.json", "audit --claim lambda-range,lemma-3-as-printed --jobs 1"),
        ("check.json", f"{CHECK} --budget 3000"),
        ("check-deviates.json", f"{CHECK} --k 2 --budget 6000"),
        ("check-runtimes.json", "check-runtimes --mean 38 --sd 25 --runs 999 -n 4"),
    ],
)
def test_a_reader_of_the_stored_json_reads_the_new(cli, name, command):
    old, new = stored(name), json.loads(cli(command, "--json")[1])
    assert shape(old) <= shape(new)
    assert all(old.get(key) == new.get(key) for key in ("schema", "verdict"))


def test_a_lost_key_or_a_changed_type_would_be_seen():
    assert not shape({"a": [{"b": 1}]}) <= shape({"a": [{"c": 1}]})
    assert not shape({"a": [{"b": 1}]}) <= shape({"a": [{"b": "1"}]})


@pytest.mark.parametrize(
    ("name", "command"),
    [("runs.csv", SIMULATE), ("runs-variant.csv", "simulate -n 12 --variant resample-zero")],
)
def test_stored_runs_resume_unchanged(cli, tmp_path, name, command):
    def runs(path):
        with path.open(encoding="utf-8") as file:
            rows = csv.DictReader(file)
            return {(row["n"], row["run"], row["evaluations"], row["iterations"]) for row in rows}

    shutil.copy(RELEASE / name, tmp_path / "runs.csv")
    assert cli(command, "--runs", 8, "--jobs", 1, "--out", tmp_path)[0] == 0
    assert runs(RELEASE / name) < runs(tmp_path / "runs.csv")


def test_stored_runs_are_judged(cli):
    assert cli(f"check-runtimes {RELEASE}/runs.csv --lambda 2 --jobs 1")[0] in (0, 3)


def test_stored_vectors_fit_the_schema_and_pass(cli, tmp_path):
    cli("vectors --out", tmp_path)
    (schema,) = tmp_path.glob("*.schema.json")
    jsonschema.validate(stored("vectors.json"), json.loads(schema.read_text(encoding="utf-8")))
    consumer = [sys.executable, EXAMPLES / "consume_vectors.py", RELEASE / "vectors.json"]
    assert subprocess.run(consumer, capture_output=True).returncode == 0


def test_the_report_page_keeps_its_format(cli, tmp_path):
    def version(path):
        return re.findall(r"<meta[^>]*gsemo-oracle-format[^>]*>", path.read_text(encoding="utf-8"))

    cli("audit --claim lambda-range --jobs 1 --out", tmp_path)
    assert version(tmp_path / "index.html") == version(RELEASE / "report.html") != []
