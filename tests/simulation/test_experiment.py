import csv
import signal
import subprocess
import sys
import time

import pytest
from distributed import LocalCluster
from filelock import FileLock

from gsemo_oracle import InputError, Setting, simulate

SETTING = Setting("ll-gsemo", 3)


def stored(folder):
    with (folder / "runs.csv").open(newline="") as file:
        return [(int(row["n"]), int(row["run"])) for row in csv.DictReader(file)]


def test_the_result_does_not_depend_on_the_back_end():
    alone = simulate(SETTING, [5, 2000], 60, seed=4, jobs=1)
    assert simulate(SETTING, [5, 2000], 60, seed=4, jobs=2) == alone
    assert simulate(SETTING, [5, 2000], 60, seed=5, jobs=1) != alone
    with LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    ) as cluster:
        assert (
            simulate(SETTING, [5, 2000], 60, seed=4, scheduler=cluster.scheduler_address) == alone
        )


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
    assert simulate(SETTING, 5, 2, out=tmp_path).results[0].evaluations[0] == 900_000_001


@pytest.mark.parametrize("how", [signal.SIGKILL, signal.SIGINT])
def test_an_ended_process_resumes_with_nothing_lost_or_doubled(tmp_path, how):
    simulate(SETTING, 5, 1)  # Compile first.
    command = [sys.executable, "-m", "gsemo_oracle", "simulate", "--lambda=3", "-n", "3000"]
    with subprocess.Popen(
        [*command, "--runs=150", "--jobs=1", f"--out={tmp_path}"],
        stderr=subprocess.PIPE,
        # A shell's background job ignores SIGINT, and its children inherit that.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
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
        (Setting("ga", 2), 5, {}, "gsemo and ll-gsemo"),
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
