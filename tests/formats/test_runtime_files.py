import json

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from gsemo_oracle import InputError
from gsemo_oracle.formats.runtime_columns import Layout
from gsemo_oracle.formats.runtimes import read_runtimes
from tests.formats.saving import saved

VALUES = st.lists(st.integers(10, 10**9), min_size=3, max_size=12, unique=True)
REUSED = settings(suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=150)


@pytest.fixture
def read(tmp_path):
    def read(content, n=10, budget=None, **layout):
        (tmp_path / "file").write_bytes(content.encode() if isinstance(content, str) else content)
        return read_runtimes(tmp_path / "file", n, budget, Layout(**layout))

    return read


def forms(values):
    yield list(map(str, values))
    yield ["Evaluations", *(f"{value:.9e}" for value in values)]
    yield [" ".join(f"{value}.0" for value in values)]
    yield [", ".join(map(str, values))]
    yield [",0", *(f"{index},{value}" for index, value in enumerate(values))]
    yield [",N,EVALS", *(f'{index},10,"{value:,}"' for index, value in enumerate(values))]
    yield [
        "run;runtime",
        *(f"{7 * i};{value:,}".replace(",", ".") for i, value in enumerate(values)),
    ]
    yield ["n;runtime", *(f"10;{value},0" for value in values)]
    yield [f"{index + 1}\t{value}" for index, value in enumerate(values)]


@REUSED
@given(VALUES, st.data())
def test_every_form_gives_the_same_runs(read, values, data):
    lines = data.draw(st.sampled_from(list(forms(values))))
    (runs,), _ = read(data.draw(saved(lines)))
    assert (runs.n, runs.finished, runs.censored) == (10, values, [])


@REUSED
@given(VALUES, st.data())
def test_every_form_of_json_gives_the_same_runs(read, values, data):
    records = [{"n": 10, "evaluations": value} for value in values]
    documents = [values, records, {"10": values}, {"results": [{"n": 10, "evaluations": values}]}]
    texts = [json.dumps(document, indent=indent) for document in documents for indent in (None, 1)]
    text = data.draw(st.sampled_from([*texts, "\n".join(map(json.dumps, records))]))
    assert read(data.draw(saved(text.splitlines(), titles=False)))[0][0].finished == values


@REUSED
@given(st.binary(max_size=60) | st.text('0123456789,.; \t\n"[]{}:ne#-', max_size=60))
def test_any_file_is_read_or_refused_with_a_message(read, content):
    try:
        groups, _ = read(content)
    except InputError:
        return
    assert all(value >= 1 for runs in groups for value in runs.finished)


@pytest.mark.parametrize(
    ("content", "cause", "options", "values"),
    [
        ("1,234\n2,345\n", "--delimiter none", {"delimiter": "none"}, [1234, 2345]),
        ("123,456", "--delimiter comma", {"delimiter": "comma"}, [123, 456]),
        ("1.234\n2.345\n", "--decimal", {"decimal": ","}, [1234, 2345]),
        ("evals\n1.000\n2.000\n", "--decimal", {"decimal": "."}, [1, 2]),
        ("a,b\n50,7\n60,9\n", "--column", {"column": "B"}, [7, 9]),
        ("10\t70\n10\t90\n", "--column", {"column": "2", "n_column": "1"}, [70, 90]),
        ("algorithm,evals\nA,50\nB,60\n", "--where", {"where": {"algorithm": "b"}}, [60]),
        ("inf\n50\n60\n", "--budget", {"budget": 99}, [50, 60]),
        ("[null, 50, 60]", "--budget", {"budget": 99}, [50, 60]),
        ("50\n99\n99\n99\n", "--budget 99", {"budget": 99}, [50]),
        ("run,evals\n1,50\n2,\n3,inf\n4,70\n", "--budget", {"budget": 99}, [50, 70]),
    ],
)
def test_a_doubt_names_the_option_that_settles_it(read, content, cause, options, values):
    with pytest.raises(InputError, match=cause):
        read(content)
    assert read(content, **options)[0][0].finished == values


def test_several_sizes_and_marked_cut_offs(read):
    groups, _ = read("dim,evals,solved\n20,500,True\n10,80,False\n10,60,True\n", n=None)
    assert [(runs.n, runs.finished, runs.censored) for runs in groups] == [
        (10, [60], [80]),
        (20, [500], []),
    ]
    assert read("50\n>99\n")[0][0].censored == [99]


@pytest.mark.parametrize("content", ["n,evals\n10,500\n10,600\n10,700\n1", "500\n600\n7"])
def test_a_cut_off_last_line_is_reported(read, content):
    assert "cut off" in read(content)[1][-1]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "no data"),
        ("500\n6x0\n700\n", "'6x0' in column 1, line 2"),
        ("5x0\n600\n700\n", "'5x0'"),
        ("run,evals\n1,50\n2,60\nTotal,110\n", "summary"),
        ("[" * 100_000, "nested more than"),
        ("n,mean,std\n8,223.6,9.5\n9,300.1,7.5\n", "--mean"),
        ("[500, 600", "cut off"),
        (b"PK\x03\x04 a spreadsheet", "save it as CSV"),
        (b"\x1f\x8b\x08\0\0\0\0\0", "cut off or damaged"),
        ("1" * 20_000_001, "longer than"),
    ],
    ids=lambda value: repr(value)[:20],
)
def test_refusals(read, content, cause):
    with pytest.raises(InputError, match=cause):
        read(content)
