"""`check-log` on whole logs. Each check errs with rate at most 10⁻⁶."""

import tracemalloc
from types import SimpleNamespace

import ioh
import pytest

from gsemo_oracle import InputError, Setting, check_log
from gsemo_oracle.core.progress import silent
from gsemo_oracle.formats.log_entries import LogLayout
from gsemo_oracle.formats.logs import Log
from gsemo_reference import lotz, one_min_max
from tests.conformance.subjects import Subject

GSEMO = Setting("gsemo")
EVERYTHING = {"triggers": [ioh.logger.trigger.ALWAYS], "store_positions": True}


def ioh_log(folder, *quirks, **settings):
    """LOTZ, as ioh's LeadingOnes with a watched second objective."""
    problem = ioh.get_problem("LeadingOnes", 1, 10, ioh.ProblemClass.PBO)
    logger = ioh.logger.Analyzer(root=str(folder), folder_name="log", **settings)
    second = SimpleNamespace(zeros=0.0)
    logger.watch(second, "zeros")
    problem.attach_logger(logger)

    def f(x):
        second.zeros = lotz(10).f(tuple(x))[1]
        return problem(x), second.zeros

    for seed in range(8):
        Subject(GSEMO, *quirks)(f, 10, 600, seed)
        problem.reset()
    logger.close()
    return folder / "log"


def plain_log(path, setting, *quirks, evaluations=9000):
    with path.open("w") as file:

        def f(x):
            print(*x, sep="", file=file)
            return one_min_max(20).f(x)

        Subject(setting, *quirks)(f, 20, evaluations, 0)
    return path


def test_a_real_ioh_log_of_a_correct_gsemo_conforms(tmp_path):
    folder = ioh_log(tmp_path, **EVERYTHING)
    result = check_log(folder, GSEMO)
    assert (result.verdict, result.evaluations) == ("conforms", 4800)
    assert check_log(folder, GSEMO, problem="lotz").verdict == "conforms"
    with pytest.raises(InputError, match="the problem gives"):
        check_log(folder, GSEMO, problem="oneminmax")


@pytest.mark.parametrize(("quirk", "line"), [("double-rate", 4), ("reversed-removal", 11)])
def test_a_real_ioh_log_of_a_faulty_gsemo_deviates(tmp_path, quirk, line):
    result = check_log(ioh_log(tmp_path, quirk, **EVERYTHING), GSEMO)
    assert (result.verdict, result.findings[0].line) == ("deviates", line)


@pytest.mark.parametrize("settings", [{}, {"store_positions": True}])
def test_a_log_of_improvements_names_the_settings_to_use(tmp_path, settings):
    with pytest.raises(InputError, match=r"trigger.ALWAYS\], store_positions=True"):
        check_log(ioh_log(tmp_path, **settings), GSEMO)


@pytest.mark.parametrize("setting", [Setting("ll-gsemo", 3), Setting("ll-gsemo", "self-adjusting")])
def test_a_run_of_many_pieces_conforms_and_says_what_oneminmax_hides(tmp_path, setting):
    result = check_log(plain_log(tmp_path / "log", setting), setting, problem="oneminmax")
    assert result.verdict == "conforms"
    assert any("removal" in text for text in result.not_checked)
    assert any("worst in f₁" in text for text in result.not_checked)


def test_a_variant_in_a_log_is_named(tmp_path):
    result = check_log(plain_log(tmp_path / "log", GSEMO, "shift-zero"), GSEMO, problem="oneminmax")
    assert [finding.id for finding in result.findings] == ["shift-zero"]


def test_reading_takes_no_more_memory_for_a_longer_log(tmp_path):
    peaks = []
    for lines in (5000, 50_000):
        (tmp_path / "log").write_text("0110100110\n" * lines)
        traces = Log(tmp_path / "log", LogLayout(), None).traces(lambda *_: (0, 0), silent)
        tracemalloc.start()
        assert sum(len(trace.strings) for trace in traces) == lines
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] < 2 * peaks[0]
