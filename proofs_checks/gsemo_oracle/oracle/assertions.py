"""The oracle inside a user's own test suite."""

from typing import Any

from gsemo_oracle.core.setting import Setting
from gsemo_oracle.core.verdicts import CheckResult
from gsemo_oracle.oracle.check import check
from gsemo_oracle.subjects.child import Subject


def assert_conforms(subject: Subject, setting: Setting, **options: Any) -> CheckResult:
    """Raise `AssertionError` with the findings unless the verdict of `check` is `conforms`."""
    __tracebackhide__ = True
    result = check(subject, setting, **options)
    if result.verdict != "conforms":
        raise AssertionError(f"\n{result}")
    return result
