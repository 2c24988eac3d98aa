import json
import os
import pty
import subprocess
import sys
from xml.etree import ElementTree

import pytest

from gsemo_oracle.claims import ledger
from gsemo_oracle.claims.records import evidence, judge
from tests.conformance.styles import EXAMPLES

VERDICT = {"verdict", "findings", "pseudocode", "alpha", "evaluations", "iterations", "readings"}
VERDICT |= {"allowed", "checked", "not_checked", "sensitivity", "notes", "repeat"}


@pytest.mark.parametrize(
    ("command", "keys"),
    [
        ("run -n 4", {"evaluations", "iterations", "population", "front_covered"}),
        ("exact step -n 20 -d 1 --lambda 2", {"n", "d", "probability", "fraction"}),
        ("exact runtime -n 4", {"n", "mean", "variance"}),
        ("simulate -n 4,5 --runs 1", {"results"}),
        ("audit --claim lambda-range", {"claims", "full", "seed"}),
        (f"check {EXAMPLES}/gsemo.py:optimize --budget 2000", VERDICT),
        (
            "check-runtimes --mean 38 --sd 25 --runs 999 -n 4",
            VERDICT | {"p_value", "ratios", "curves"},
        ),
        ("vectors", {"cases", "files"}),
    ],
)
def test_the_json_keys_stay_and_the_text_form_works(cli, command, keys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    code, out, err = cli(command, "--json")
    assert (code, err, json.loads(out)["schema"]) == (0, "", 1)
    assert keys <= json.loads(out).keys()
    assert cli(command)[0] == 0


def test_the_nested_json_keys_stay(cli):
    def first(command, key):
        return json.loads(cli(command, "--json")[1])[key][0]

    assert first("run -n 2", "population") == {"x": "00", "f": [0, 2]}
    assert first("simulate -n 4", "results").keys() >= {"n", "evaluations", "iterations", "mean"}
    claim = first("audit --claim lambda-range", "claims")
    assert claim.keys() >= {"id", "status", "evidence", "statement", "range", "tables"}
    assert claim["evidence"][0].keys() >= {"shows", "text", "range", "trusted"}
    finding = first("check-runtimes --mean 999 --sd 25 --runs 999 -n 4", "findings")
    assert finding.keys() >= {"id", "line", "message", "kind"}


@pytest.mark.slow
def test_the_example_with_twice_the_rate_deviates_and_the_repeat_command_repeats_it(cli, tmp_path):
    source = (EXAMPLES / "gsemo.py").read_text(encoding="utf-8")
    (tmp_path / "twice.py").write_text(source.replace("< 1 / n", "< 2 / n"))
    code, out, _ = cli(f"check {tmp_path}/twice.py:optimize --seed 3 --budget 6000")
    assert (code, out.splitlines()[0]) == (
        1,
        "deviates     1 of 6 lines differs from the classic GSEMO",
    )
    assert "give --lambda" in out
    again = cli(out.partition("repeat       gsemo-oracle ")[2])[1]
    assert again.splitlines()[:4] == out.splitlines()[:4]


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("run -n 0", "n must be"),
        ("check mine.py:optimize --variant one-bit", "--allow NAME"),
        ("run -n many", "Invalid value"),
        ("run -n 4 --lambda 9", "k must lie in"),
        ("run -n 4 --lambda __import__('os')", "not a number or an expression"),
        ("run", "-n"),
        ("frobnicate", "No such command"),
        ("exact runtime -n 30", "limited to"),
        ("simulate -n 4,x", "whole numbers"),
        ("simulate -n 4 --problem onemax", "does not suit"),
        ("audit --claim lemma-9", "unknown claim"),
        ("check", "either"),
        ("check a.py:f --allow everything", "no variant 'everything'"),
        ("check a.py:f --alpha 2", "α must lie"),
        ("check-log nothing.txt", "no file"),
        ("check-runtimes --mean 3", "either"),
        ("vectors --out /dev/null/x", "Not a directory"),
    ],
)
def test_bad_input_names_its_cause_and_keeps_the_json_valid(cli, command, cause):
    code, out, err = cli(command, "--json")
    assert code == 2
    assert cause in err
    assert cause in json.loads(out)["error"]


def test_a_users_control_characters_do_not_reach_the_terminal(cli, tmp_path):
    (tmp_path / "bad.py").write_text("def f(*_): raise ValueError('\\x1b[2J[bold]')")
    assert "\\x1b[2J[bold]" in cli(f"check {tmp_path}/bad.py:f")[2]


def test_the_output_of_simulate_is_judged_and_drawn(cli, tmp_path):
    out = cli(f"simulate -n 5,20 --runs 100 --json --out {tmp_path}")[1]
    (tmp_path / "runs.json").write_text(out)
    for name in ("runs.json", "runs.csv"):
        code, out, _ = cli(f"check-runtimes {tmp_path}/{name} --plot {tmp_path}/plot.svg")
        assert (code, "read 200 runs" in out) == (0, True)
    assert ElementTree.parse(tmp_path / "plot.svg").getroot().tag.endswith("svg")


def test_the_report_is_self_contained_and_a_failed_claim_exits_with_1(cli, tmp_path, monkeypatch):
    failed = judge("lemma-1", "<script>", evidence(False, "proved", "text", "range"))
    monkeypatch.setitem(ledger.CLAIMS, "lemma-1", lambda effort: failed)
    assert cli(f"audit --claim lemma-1,lemma-2 --jobs 1 --out {tmp_path}")[0] == 1
    page = (tmp_path / "index.html").read_text(encoding="utf-8")
    assert "&lt;script&gt;" in page
    assert page.count("src=") == page.count('src="data:image/svg+xml') == 1
    assert {path.name for path in tmp_path.iterdir()} >= {
        "lemma-2.csv",
        "lemma-2.svg",
        "audit.json",
    }


def test_a_progress_bar_shows_on_a_terminal():
    ours, theirs = pty.openpty()
    command = [sys.executable, "-m", "gsemo_oracle", "check", f"{EXAMPLES}/gsemo.py:optimize"]
    environment = os.environ | {"TERM": "xterm"}
    subprocess.run([*command, "--budget=2000"], stderr=theirs, env=environment, check=True)
    assert b"evaluations" in os.read(ours, 65536)
    os.close(ours)
    os.close(theirs)
