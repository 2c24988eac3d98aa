import pytest

from gsemo_oracle import ArchiveCounterexample, Setting, assert_archive_conforms, assert_conforms
from tests.conformance.subjects import Run, Subject


def update_with(*quirks):
    def update(population, offspring):
        run = Run(Setting(), set(quirks), None, 4, 0)
        run.population = population
        run.offer(offspring)

    return update


def test_assert_conforms_shows_the_finding():
    with pytest.raises(AssertionError, match="line 4, flipped-bits"):
        assert_conforms(Subject(Setting(), "double-rate"), Setting())


def test_correct_updates_pass():
    assert_archive_conforms(update_with(), equal="reject", examples=100)
    assert_archive_conforms(update_with("equal-replaces"), examples=100)
    with pytest.raises(ArchiveCounterexample):
        assert_archive_conforms(update_with(), minimise=True)


@pytest.mark.parametrize(
    ("quirk", "members"),
    [("reversed-removal", 1), ("tie-blind", 1), ("equal-replaces", 1), ("skips-members", 2)],
)
def test_a_faulty_update_gets_a_smallest_counterexample(quirk, members):
    with pytest.raises(ArchiveCounterexample) as caught:
        assert_archive_conforms(update_with(quirk), equal="reject")
    assert len(caught.value.population) == members
