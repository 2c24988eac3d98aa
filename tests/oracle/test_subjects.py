"""The ways in, and subjects that misbehave."""

import json
import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

import ioh
import numpy as np
import psutil
import pytest

from gsemo_oracle import Program, Setting, SubjectError, check
from tests.conformance.styles import EXAMPLES
from tests.conformance.subjects import Subject

GSEMO = Setting("gsemo")


def test_the_c_example_conforms(tmp_path):
    subprocess.run(["cc", "-O2", "-o", tmp_path / "ll", EXAMPLES / "ll_gsemo.c"], check=True)
    program = Program(str(tmp_path / "ll"))
    assert check(program, Setting("ll-gsemo", 4), budget=12_000).verdict == "conforms"


@pytest.mark.slow
def test_a_program_with_another_rate_is_diagnosed(tmp_path):
    subprocess.run(["cc", "-O2", "-o", tmp_path / "ll", EXAMPLES / "ll_gsemo.c"], check=True)
    result = check(Program(str(tmp_path / "ll")), Setting("ll-gsemo", 4, 3, 0.25), budget=12_000)
    assert [one.line for one in result.findings] == [4]


def test_a_second_c_program_conforms_with_every_rule(tmp_path):
    source = Path(__file__).parents[1] / "conformance/fresh.c"
    subprocess.run(["cc", "-O2", "-o", tmp_path / "fresh", source, "-lm"], check=True)
    for name in ("gsemo", "ll_gsemo", "state_dependent", "self_adjusting"):
        rule = {"gsemo": None, "ll_gsemo": 3}.get(name, name.replace("_", "-"))
        setting = GSEMO if rule is None else Setting("ll-gsemo", rule)
        assert (
            check(Program(f"{tmp_path}/fresh {name}"), setting, budget=6000).verdict == "conforms"
        )


@pytest.mark.parametrize("setting", [Setting("ga", 2), GSEMO])
def test_ioh_problems(setting):
    def optimize(problems, n, budget, seed):
        problems = problems if isinstance(problems, tuple) else (problems,)
        assert all(isinstance(one, ioh.problem.IntegerSingleObjective) for one in problems)
        assert problems[0].meta_data.n_variables == n
        Subject(setting)(lambda x: tuple(one(x) for one in problems), n, 10**9, seed)

    assert check(optimize, setting, ioh=True, budget=5000).verdict == "conforms"


def raises(f, n, budget, seed):
    raise KeyError("mine")


def hangs(f, n, budget, seed):
    while True:
        pass


def swallows_its_error(f, n, budget, seed):
    while True:
        try:  # noqa: SIM105
            f([0])
        except BaseException:
            pass


@pytest.mark.parametrize(
    ("subject", "message"),
    [
        (raises, r"raised KeyError: 'mine'\n  at test_subjects.py, line \d+"),
        (lambda *_: sys.exit(3), "exited with 3"),
        (
            lambda *_: (print("last words"), os._exit(4)),
            "exited with 4\nits last output:\nlast words",
        ),
        (hangs, r"hangs: no call of f for 1 s .*\n  at test_subjects.py"),
        (lambda f, n, *_: f([0] * (n + 1)), "f got 11 bits, but n = 10"),
        (lambda f, n, *_: f([2] * n), "more than 0 and 1"),
        (lambda f, n, *_: f([0.5] * n), "more than 0 and 1"),
        (lambda f, n, *_: f([[0] * n] * 3), "one at a time"),
        (lambda f, n, *_: f(None), "not a sequence of bits"),
        (swallows_its_error, "f got 1 bits"),
        (lambda *_: None, "never called f"),
        (lambda f: None, r"called as optimize\(f, n, budget, seed\)"),
        (lambda n, f, *_: f([0] * n), r"called as optimize\(f, n, budget, seed\)"),
        (lambda f, n, *_: f([0] * n) > 3, "f returns a tuple of two values here"),
        ("no_such_file.py:optimize", "there is no file"),
        (Program("./no-such-program"), "could not be started"),
        (Program("sh -c 'echo oh dear >&2; exit 7'"), "exited with 7\nits last output:\noh dear"),
        (Program("echo hello"), "printed 'hello 10"),
        (Program("sh -c 'read answer'"), "does it flush"),
    ],
)
def test_a_subject_that_cannot_be_run_gets_its_own_error(subject, message):
    with pytest.raises(SubjectError, match=message):
        check(subject, GSEMO, timeout=1 if subject is hangs or "flush" in message else 30)


def test_no_process_is_left_behind(tmp_path):
    with pytest.raises(SubjectError):
        check(Program(f"sh -c 'sleep 600 & echo $! > {tmp_path}/pid; wait'"), GSEMO, timeout=1)
    pid = int((tmp_path / "pid").read_text())
    for _ in range(500):
        if not psutil.pid_exists(pid) or psutil.Process(pid).status() == psutil.STATUS_ZOMBIE:
            return
        time.sleep(0.01)
    pytest.fail("the subject's own child is still running")


def test_a_subject_that_swallows_the_end_of_its_run_is_still_judged():
    def deaf(f, n, budget, seed):
        def quiet(x):
            try:
                return f(x)
            except BaseException:
                return 0, 0

        Subject(GSEMO)(quiet, n, 10**9, seed)

    result = check(deaf, GSEMO, budget=1500, sizes=[10])
    assert result.verdict == "conforms"
    assert any("swallows" in note for note in result.notes)


def test_printing_and_changing_x_leave_the_json_valid(tmp_path):
    (tmp_path / "noisy.py").write_text(
        "import random, os\n"
        "print('imported')\n"
        "def optimize(f, n, budget, seed):\n"
        "    x = [random.randrange(2) for _ in range(n)]\n"
        "    for _ in range(budget):\n"
        "        print(f(x)); os.write(1, b'raw'); x[0] ^= 1\n"
    )
    command = [sys.executable, "-m", "gsemo_oracle", "check", "noisy.py:optimize", "--json"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, check=False)
    result = json.loads(done.stdout)
    assert (done.returncode, result["verdict"]) == (1, "deviates")
    for part in ("prints output", "changes x after the call", "different runs"):
        assert any(part in note for note in result["notes"])


@pytest.mark.parametrize("tool", ["node", pytest.param("javac", marks=pytest.mark.slow)])
def test_the_recipes_for_other_languages(tool, tmp_path):
    if shutil.which(tool) is None:
        pytest.skip(f"{tool} is not installed")
    command = f"node {EXAMPLES}/gsemo.js"
    if tool == "javac":
        subprocess.run(["javac", "-d", tmp_path, EXAMPLES / "Gsemo.java"], check=True)
        command = f"java -cp {tmp_path} Gsemo"
    assert check(Program(command), GSEMO, budget=1500, sizes=[20]).verdict == "conforms"


def test_a_matrix_with_one_row_or_one_column_is_one_string():
    def shaped(shape):
        return lambda f, *rest: Subject(GSEMO)(lambda x: f(np.reshape(x, shape)), *rest)

    for shape in ((1, -1), (-1, 1)):
        assert check(shaped(shape), GSEMO, budget=1500).verdict == "conforms"


def test_ioh_get_problem_gives_the_oracles_problems():
    def optimize(_, n, budget, seed):
        problems = [ioh.get_problem(name, 1, n, ioh.ProblemClass.PBO) for name in (1, 2)]
        Subject(GSEMO)(lambda x: tuple(one(x) for one in problems), n, budget, seed)

    assert check(optimize, GSEMO, ioh=True, budget=1500).verdict == "conforms"
