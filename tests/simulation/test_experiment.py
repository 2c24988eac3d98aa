import csv
import signal
import subprocess
import sys
import time

import psutil
import pytest
from distributed import LocalCluster
from filelock import FileLock

from gsemo_oracle import InputError, Setting, simulate

SETTING = Setting("ll-gsemo", 3)


def stored(folder):
    with (folder / "runs.csv").open(newline="") as file:
        return [(int(row["n"]), int(row["run"])) for row in csv.DictReader(file)]


def started(line, *more):
    return subprocess.Popen(
        [sys.executable, "-m", "gsemo_oracle", *line.split(), *more],
        stderr=subprocess.PIPE,
        # A shell's background job ignores SIGINT, and its children inherit that.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )


def test_the_result_does_not_depend_on_the_back_end():
    def both(**options):
        engine = simulate(SETTING, [6, 30], 60, problem="lotz", variant="caches", **options)
        return simulate(SETTING, [5, 2000], 30, **options), engine

    alone = both(seed=4, jobs=1)
    assert both(seed=4, jobs=2) == alone
    assert not set(both(seed=5, jobs=1)) & set(alone)
    with LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    ) as cluster:
        assert both(seed=4, scheduler=cluster.scheduler_address) == alone


def test_a_stored_experiment_grows_and_survives_half_a_line(tmp_path):
    simulate(SETTING, [5], 4, out=tmp_path)
    path = tmp_path / "runs.csv"
    path.write_bytes(path.read_bytes()[:-20])
    assert simulate(Setting("ll-gsemo", "3.0"), [5, 6], 6, out=tmp_path) == simulate(
        SETTING, [5, 6], 6
    )
    assert sorted(stored(tmp_path)) == [(n, run) for n in (5, 6) for run in range(6)]


def test_a_file_of_format_1_is_resumed(tmp_path):
    (tmp_path / "runs.csv").write_text(
        "format,algorithm,lambda,k,c,update_strength,variant,seed,n,run,evaluations,iterations,"
        "gsemo_oracle_version,numpy_version,numba_version\n"
        "1,ll-gsemo,3,,,1.5,,0,5,0,900000001,100000000,0.1.0,2.0.0,0.61.0\n"
    )
    before = (tmp_path / "runs.csv").read_text()
    with pytest.raises(InputError, match="problem = oneminmax, not lotz"):
        simulate(SETTING, 5, 2, problem="lotz", out=tmp_path)
    assert simulate(SETTING, 5, 2, out=tmp_path).results[0].evaluations[0] == 900_000_001
    added = (tmp_path / "runs.csv").read_text().removeprefix(before)
    assert added.startswith("1,ll-gsemo,3,,,1.5,,0,5,1,")


def test_the_released_runs_are_made_again():
    (runs,) = simulate(Setting("ll-gsemo", 2), 20, 5, seed=7).results
    assert runs.evaluations == (5629, 3013, 6553, 2137, 7471)
    (runs,) = simulate(Setting("gsemo"), 12, 4, variant="resample-zero").results
    assert runs.evaluations == (625, 460, 143, 219)


def test_an_experiment_of_the_engine_resumes_with_its_cut_off_runs(tmp_path):
    options = {"problem": "lotz", "crossover_lambda": "2 * lambda", "budget": 700}
    simulate(SETTING, 8, 10, variant="winner-competes,shift-zero", out=tmp_path, **options)
    options["variant"] = ["shift-zero", "winner-competes"]
    resumed = simulate(SETTING, 8, 40, out=tmp_path, **options)
    assert resumed == simulate(SETTING, 8, 40, **options)
    assert 0 < sum(resumed.results[0].censored) < 40
    with pytest.raises(InputError, match="budget = 700, not 900"):
        simulate(SETTING, 8, 40, out=tmp_path, **options | {"budget": 900})


@pytest.mark.parametrize("problem", ["oneminmax", "lotz"])
def test_a_budget_cuts_a_run_off_after_the_iteration_that_reaches_it(problem):
    (whole,) = simulate(SETTING, 12, 200, problem=problem).results
    budget = sorted(whole.evaluations)[100] - 3
    (cut,) = simulate(SETTING, 12, 200, problem=problem, budget=budget).results
    assert cut.evaluations == tuple(min(one, budget + 3) for one in whole.evaluations)
    assert cut.censored == tuple(one > budget + 3 for one in whole.evaluations)


def test_no_count_overflows():
    huge = Setting("ll-gsemo", 1e6, 6e-5, 1e-5)
    (runs,) = simulate(huge, 35_000, 1, budget=10**13).results
    assert runs.censored == (True,)
    assert 10**13 <= runs.evaluations[0] < 10**13 + 3 * 10**6


@pytest.mark.slow
def test_the_classic_gsemo_replaces_equal_members_unless_told_otherwise():
    def runs(variant):
        return simulate(Setting("gsemo"), 40, 800, problem="lotz", variant=variant, jobs=1).results[
            0
        ]

    replacing, rejecting = runs(None), runs("equal-rejected")
    assert replacing == runs("equal-replaces")
    assert rejecting.mean - replacing.mean > 7 * rejecting.standard_error


@pytest.mark.parametrize(
    ("how", "arguments"),
    [
        pytest.param(signal.SIGINT, "-n 3000000", marks=pytest.mark.slow),
        (signal.SIGTERM, "-n 50000 --problem leadingones --algorithm ga --lambda 50000"),
    ],
)
def test_a_signal_ends_a_compiled_run(how, arguments):
    """A run takes minutes, and one iteration of the GA many seconds."""
    simulate(SETTING, 5, 1)
    simulate(SETTING, 5, 1, problem="lotz")
    with started(f"simulate --runs 1 {arguments}") as process:
        while process.poll() is None and compiled_seconds(process) < 0.3:
            time.sleep(0.02)
        process.send_signal(how)
        try:
            assert process.wait(5) == 130
        finally:
            process.kill()
        assert b"Traceback" not in process.stderr.read()


def compiled_seconds(process):
    """Compiled code runs beside the main thread."""
    threads = psutil.Process(process.pid).threads()
    return max([0, *(thread.user_time for thread in threads if thread.id != process.pid)])


@pytest.mark.parametrize("how", [signal.SIGKILL, signal.SIGINT])
def test_an_ended_process_resumes_with_nothing_lost_or_doubled(tmp_path, how):
    simulate(SETTING, 5, 1)  # Compile first.
    with started("simulate --lambda=3 -n 3000 --runs=150 --jobs=1", f"--out={tmp_path}") as process:
        while process.poll() is None and not (
            (tmp_path / "runs.csv").exists() and stored(tmp_path)
        ):
            time.sleep(0.01)
        process.send_signal(how)
        assert b"Traceback" not in process.stderr.read()
    before = stored(tmp_path)
    assert 0 < len(before) < 150
    assert simulate(SETTING, 3000, 150, jobs=1, out=tmp_path) == simulate(
        SETTING, 3000, 150, jobs=1
    )
    assert stored(tmp_path)[: len(before)] == before
    assert sorted(stored(tmp_path)) == [(3000, run) for run in range(150)]


def test_other_parameters_and_other_files_are_never_overwritten(tmp_path):
    simulate(SETTING, 5, 2, out=tmp_path)
    path = tmp_path / "runs.csv"
    content = path.read_bytes()
    with pytest.raises(InputError, match="lambda = 3, not 4"):
        simulate(Setting("ll-gsemo", 4), 5, 2, out=tmp_path)
    with pytest.raises(InputError, match="seed = 0, not 1"):
        simulate(SETTING, 5, 2, seed=1, out=tmp_path)
    with FileLock(tmp_path / ".runs.csv.lock"), pytest.raises(InputError, match="another process"):
        simulate(SETTING, 5, 3, out=tmp_path)
    assert path.read_bytes() == content
    path.write_text("my notes")
    with pytest.raises(InputError, match="left as it is"):
        simulate(SETTING, 5, 2, out=tmp_path)
    assert path.read_text() == "my notes"


@pytest.mark.parametrize(
    ("setting", "n", "options", "cause"),
    [
        (Setting("ga", 2), 5, {"problem": "oneminmax"}, "does not suit"),
        (SETTING, 5, {"problem": "mine.py:f"}, "front is known"),
        (SETTING, 5, {"problem": "cocz"}, "even n"),
        (SETTING, 10**7, {"problem": "lotz"}, "limited to n"),
        (Setting("gsemo"), 8, {"problem": "ojzj", "variant": "one-bit"}, "never covered"),
        (Setting("ll-gsemo", 1e6, 6e-5, 1e-5), 35_000, {}, "than can be counted"),
        (SETTING, 5, {"variant": "one-bit,shift-zero"}, "exclude each other"),
        (SETTING, 5, {"variant": "strict-acceptance"}, "no variant of"),
        (SETTING, 5, {"variant": "late-update"}, "cannot be simulated"),
        (SETTING, 5, {"lambda_max": "2"}, "needs a λ that adapts"),
        (SETTING, 5, {"crossover_lambda": "1e9"}, "limited to λ"),
        (SETTING, 5, {"budget": 0}, "budget must"),
        (Setting("ll-gsemo", 2, c=0), 5, {}, "never covered"),
        (Setting("gsemo", k=1e-12), 5, {}, "has not ended"),
        (SETTING, 10**8, {}, "limited to n"),
        (SETTING, 5, {"variant": "other"}, "unknown variant"),
        (SETTING, 5, {"jobs": 0}, "--jobs"),
    ],
)
def test_refusals(setting, n, options, cause):
    with pytest.raises(InputError, match=cause):
        simulate(setting, n, 1, **options)
