"""For every test: seeded, quick property tests that keep no state, and shared fixtures."""

import shlex

import pytest
from hypothesis import HealthCheck, settings

from gsemo_oracle.claims.records import Effort
from gsemo_oracle.cli.app import invoke

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def effort():
    """For the claims: the default audit's, in one process."""
    return Effort()


@pytest.fixture
def cli(capsys):
    """Run a command in this process. Gives its exit code, stdout and stderr."""

    def run(line, *more):
        code = invoke([*shlex.split(line), *map(str, more)])
        return code, *capsys.readouterr()

    return run
