import json
import subprocess
import sys

import jsonschema
import pytest

from gsemo_oracle import write_vectors
from tests.conformance.styles import EXAMPLES

CONSUMER = (EXAMPLES / "consume_vectors.py").read_text(encoding="utf-8")


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    return write_vectors(tmp_path_factory.mktemp("vectors")).files


def consume(source, vectors):
    """Isolated, and without site-packages, so that it cannot import the reference."""
    command = [sys.executable, "-I", "-S", "-c", source, vectors]
    return subprocess.run(command, capture_output=True, text=True, check=False)


def test_the_vectors_fit_their_schema(files):
    document, schema = (json.loads(path.read_text(encoding="utf-8")) for path in files)
    jsonschema.validate(document, schema)
    assert len({case["id"] for case in document["cases"]}) == len(document["cases"])
    del document["cases"][0]["decisions"]
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(document, schema)


def test_the_consumer_passes(files):
    assert consume(CONSUMER, files[0]).stdout == "25 of 25 cases pass\n"


@pytest.mark.parametrize(
    ("right", "wrong", "case"),
    [
        ("math.floor(lam + 0.5)", "round(lam)", "ll-half"),
        ("max(1, lam / F)", "lam / F", "adjusting-floor"),
        ("min(n, lam * F", "min(99, lam * F", "adjusting-ceiling"),
        ('algorithm != "ll-gsemo"', "True", "ll-equal"),
        ('algorithm != "ll-gsemo"', "False", "ga-equal"),
        ("if not covers(f[y], f[z])", "if not covers(f[z], f[y])", "gsemo-removes-two"),
        ("[next(ties)]", "[0]", "ll-tied-mutants"),
        ('"ga" else offspring:', '"ga" else offspring + winners:', "ll-winner-stays-out"),
    ],
)
def test_a_faulty_consumer_fails_the_case_that_names_its_fault(files, right, wrong, case):
    assert right in CONSUMER
    assert f"{case} fails" in consume(CONSUMER.replace(right, wrong), files[0]).stdout
