"""The audit as a reader sees it."""

import json

import pytest

from gsemo_oracle.claims import ledger
from gsemo_oracle.claims.records import Evidence, Table, judge


@pytest.fixture
def two_claims(monkeypatch):
    table = Table("t", "a title", ("n",), ((1,),))
    found = Evidence("proved", "the details", "all n")
    good = judge("good", "a statement", found, tables=(table,), finding="It holds.")
    bad = judge("bad", "", found, Evidence("failed", "the cause", "n = 1"), finding="It holds too.")
    monkeypatch.setattr(ledger, "CLAIMS", {"good": lambda _: good, "bad": lambda _: bad})


@pytest.mark.usefixtures("two_claims")
def test_the_short_form_has_findings_and_failures_and_the_others_have_everything(cli):
    code, short, _ = cli("audit")
    assert code == 1
    assert short.startswith("good  proved  It holds.\nbad   failed  A check that should")
    assert "the cause" in short
    assert "audit --coq" in short
    assert not any(text in short for text in ("the details", "a title", "holds too", "--quick"))
    for flag in ("--verbose", "--claim good", "--json"):
        out = cli(f"audit {flag}")[1]
        assert all(text in out for text in ("It holds.", "a statement", "the details", "a title"))


@pytest.mark.usefixtures("two_claims")
def test_a_quick_audit_says_so_in_every_form(cli, tmp_path):
    assert "--quick left out" in cli(f"audit --quick --out {tmp_path}")[1]
    assert "--quick left out" in (tmp_path / "index.html").read_text(encoding="utf-8")
    assert json.loads((tmp_path / "audit.json").read_text())["quick"]


@pytest.mark.parametrize(
    ("flags", "cause"),
    [("--quick --full", "at most one"), ("--claim specification", "needs --coq")],
)
def test_flags_that_do_not_go_together(cli, flags, cause):
    code, _, error = cli(f"audit {flags}")
    assert code == 2
    assert cause in error


@pytest.mark.slow
def test_the_real_ledger_fits_a_screen_and_the_page_opens_with_it(cli, tmp_path):
    code, out, _ = cli(f"audit --quick --out {tmp_path}")
    assert code == 0
    assert len(out.splitlines()) <= 50
    page = (tmp_path / "index.html").read_text(encoding="utf-8")
    assert page.index("level off") < page.index("<img") < page.index("<h2")
