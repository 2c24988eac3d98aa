"""The measurements on other problems. Each interval errs with rate 10⁻⁴."""

import pytest

from gsemo_oracle import Audit, write_report
from gsemo_oracle.claims import other_problems

pytestmark = pytest.mark.slow


def test_each_rule_is_measured_where_it_is_defined(effort, tmp_path):
    claim = other_problems.check(effort)
    assert claim.status == "supported"
    undefined = [row[:2] for row in claim.tables[0].rows if row[-1] is None]
    assert undefined == [(f"OJZJ, gap {gap}", "state-dependent") for gap in (2, 3)]
    write_report(Audit((claim,), False, 0), tmp_path)
    assert "LOTZ" in (tmp_path / "other-problems.svg").read_text(encoding="utf-8")


def test_a_control_that_is_another_problem_fails(effort):
    assert other_problems.check(effort, control="ojzj:2").status == "failed"
