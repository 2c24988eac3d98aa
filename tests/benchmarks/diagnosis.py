"""How often a report is right about subjects with several departures.

python -m tests.benchmarks.diagnosis mixtures [FIRST LAST]
python -m tests.benchmarks.diagnosis labelled FOLDER
"""

import json
import os
import sys
from pathlib import Path
from statistics import median

from gsemo_oracle import Setting, check
from gsemo_oracle.core.parallel import in_parallel
from tests.conformance.catalogue import SETTINGS
from tests.conformance.subjects import Subject
from tests.oracle.mixtures import lines_of, mixture, score


def mixtures(first=0, last=210):
    for seed in range(int(first), int(last)):
        rule, departures = mixture(seed)
        quirks = [one.quirk for one in departures]
        labels = {one.quirk: lines_of(rule, one) for one in departures}
        yield f"{seed} {rule}", Subject(SETTINGS[rule], *quirks), SETTINGS[rule], labels, seed


def labelled(folder):
    for case in json.loads((Path(folder) / "labels.json").read_text(encoding="utf-8")):
        labels = {one["what"]: one["lines"] for one in case["departures"]}
        setting = Setting(case["algorithm"], case["lambda"])
        yield case["subject"], f"{folder}/{case['subject']}", setting, labels, 0


def outcome(case):
    name, subject, setting, labels, seed = case
    start = sum(os.times()[:4])
    result = check(subject, setting, seed=seed, timeout=60)
    seconds = sum(os.times()[:4]) - start
    found, wrong = score(result, list(labels.values()))
    status = {one.line: one.status for one in result.lines}
    marks = [
        what if hit else f"{'HIDDEN' if status.get(lines[0]) == 'not-judged' else 'MISSED'} {what}"
        for (what, lines), hit in zip(labels.items(), found, strict=True)
    ]
    blame = f"; BLAMED {sorted(wrong)}" * bool(wrong)
    print(f"{name} ({seconds:.0f} s) {result.verdict}: {'; '.join(marks)}{blame}", flush=True)
    hidden = sum(mark.startswith("HIDDEN") for mark in marks)
    return len(found), sum(found), hidden, bool(wrong), seconds


if __name__ == "__main__":
    cases = list({"mixtures": mixtures, "labelled": labelled}[sys.argv[1]](*sys.argv[2:]))
    jobs = int(os.environ.get("JOBS", 0)) or None
    departures, found, hidden, wrong, seconds = zip(*in_parallel(outcome, cases, jobs), strict=True)
    print(
        f"{sum(found)} of {sum(departures)} departures on their line, {sum(hidden)} not judged; "
        f"{sum(wrong)} of {len(cases)} checks blame a right line; "
        f"CPU time: median {median(seconds):.0f} s, most {max(seconds):.0f} s"
    )
