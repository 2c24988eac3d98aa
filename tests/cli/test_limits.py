"""Absurd input gets a refusal that names the limit, under a cap on memory and on CPU time."""

import gzip
import json
import subprocess
import sys
import zipfile

import pytest

GIB, SECONDS = 2, 10
"""Of address space in all, and of CPU time for each command."""

# One process runs all, as the imports take longer than the refusals.
CAPPED = f"""
import contextlib, io, json, resource, sys, time
resource.setrlimit(resource.RLIMIT_AS, ({GIB} << 30, {GIB} << 30))
from gsemo_oracle.cli.app import invoke
for command in sys.argv[1:]:
    resource.setrlimit(resource.RLIMIT_CPU, (int(time.process_time()) + {SECONDS}, -1))
    with contextlib.redirect_stdout(io.StringIO()) as out:
        code = invoke([*command.split(), "--json"])
    print(json.dumps([command, code, json.loads(out.getvalue()).get("error")]), flush=True)
"""

REFUSALS = {
    "check-runtimes list.json.gz -n 8": "more than 2,000,000 runs",
    "check-runtimes records.json.gz -n 8": "values of JSON",
    "check-runtimes lines.txt.gz -n 8": "more than 2,000,000",
    "check-runtimes blank.txt.gz -n 8": "lines",
    "check-runtimes row.txt.gz -n 8": "more than 2,000,000 runs",
    "check-runtimes huge.npy -n 8": "more than 2,000,000 runs",
    "check-runtimes huge.xlsx -n 8": "unpacks to more than",
    "check-runtimes long.txt -n 8 --k 1e-7": "too long",
    "check-runtimes long.txt -n 100000000000": "limit",
    "check-runtimes long.txt -n 8 --lambda 1e300 --k 2": "limit",
    "check-log empty.jsonl --problem lotz": "line 2",
    "check subject.py:optimize --lambda 1e9 --k 2": "limited to λ",
    "check-log strings.txt --problem lotz --lambda 1e9 --k 2": "limited to λ",
    "exact runtime -n 8 --lambda 1e300 --k 2": "limited to λ",
    "exact step -n 8 -d 1 --lambda 1e300 --k 2": "limited to λ",
    "exact step -n 100000000000 -d 1": "limited to n",
    "run -n 100000000000": "limited to n",
    "run -n 8 --lambda 1e9 --k 2": "limited to λ",
    "simulate -n 100000000000": "limited to n",
    "simulate -n 8 --runs 100000000000": "runs",
    "simulate -n 35000 --lambda 1e6 --k 6e-5 --c 1e-5 --runs 1 --jobs 1": "can be counted",
}


@pytest.fixture(scope="module")
def answers(tmp_path_factory):
    folder = tmp_path_factory.mktemp("limits")
    packed = {
        "list.json.gz": (b"[", b"9," * 1000 + b"\n", 10_000, b"9]"),
        "records.json.gz": (b"[", b'{"t":9},' * 1000 + b"\n", 5000, b"{}]"),
        "lines.txt.gz": (b"", b"9\n" * 1000, 3000, b""),
        "blank.txt.gz": (b"", b"\n" * 1000, 10_000, b"9"),
        "row.txt.gz": (b"", b"9 " * 1000, 9000, b""),
    }
    for name, (start, piece, times, end) in packed.items():
        (folder / name).write_bytes(gzip.compress(start + piece * times + end, 1))
    header = b"{'descr': '<i8', 'fortran_order': False, 'shape': (99999999999,)}\n"
    (folder / "huge.npy").write_bytes(b"\x93NUMPY\x01\x00" + bytes([len(header), 0]) + header)
    with zipfile.ZipFile(folder / "huge.xlsx", "w") as book:
        book.writestr("xl/workbook.xml", "")
        book.filelist[0].file_size = 10**9  # The directory of the zip is written from this.
    (folder / "long.txt").write_text("".join(f"{3 * 10**9 + i**3}\n" for i in range(40)))
    (folder / "empty.jsonl").write_text('["0110", [0, 1]]\n[]\n["0111", [0, 0]]\n')
    (folder / "strings.txt").write_text("0110\n0111\n")
    (folder / "subject.py").write_text("def optimize(f, n, budget, seed):\n    f([0] * n)\n")
    command = [sys.executable, "-c", CAPPED, *REFUSALS]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=300)
    return {command: rest for command, *rest in map(json.loads, done.stdout.splitlines())}


@pytest.mark.parametrize("command", REFUSALS)
def test_it_is_refused(answers, command):
    code, message = answers[command]
    assert (code, REFUSALS[command] in message) == (2, True)
    assert "unexpected" not in message
    assert "not enough memory" not in message
