"""False alarms, power and cost of `check`.

python -m tests.benchmarks.oracle false-alarms | styles | power | other-faults | lemmas | cost
"""

import resource
import sys
import time
from collections import Counter

from gsemo_oracle import Setting, check
from gsemo_oracle.conformance import plan
from gsemo_oracle.core.parallel import in_parallel
from tests.benchmarks.lemma_bounds import bounds_reject
from tests.conformance import catalogue, styles
from tests.conformance.catalogue import SETTINGS, Case
from tests.conformance.subjects import Subject


def false_alarms(seeds=300, budget=3500):
    def verdict(task):
        name, seed = task
        setting = SETTINGS[name]
        return name, check(Subject(setting), setting, budget=budget, alpha=0.05, seed=seed).verdict

    tasks = [(name, seed) for name in SETTINGS for seed in range(seeds)]
    counts = Counter(in_parallel(verdict, tasks, None))
    for name in SETTINGS:
        print(name, {verdict: count for (one, verdict), count in counts.items() if one == name})


def other_styles(seeds=1):
    for name, (subject, setting) in styles.CORRECT.items():
        print(name, [check(subject, setting, seed=seed).verdict for seed in range(seeds)])


def power(cases=catalogue.LISTED, seeds=20):
    def outcome(task):
        case, seed = task
        result = check(case.subject(), case.setting, seed=seed)
        return result.verdict != "conforms", case.is_met_by(result), result.evaluations

    for case in cases:
        if len(sys.argv) > 2 and not any(word in str(case) for word in sys.argv[2:]):
            continue
        found, named, used = zip(
            *in_parallel(outcome, [(case, seed) for seed in range(seeds)], None), strict=True
        )
        median = sorted(used)[seeds // 2]
        print(f"{case}: found {sum(found)}, named {sum(named)} of {seeds}; {median:,}", flush=True)


def lemmas():
    for case in [Case("static", ""), *catalogue.LISTED]:
        print(f"{case}: {'caught' if bounds_reject(case.quirks.split()) else 'passes'}", flush=True)


def cost():
    for name, setting in {**SETTINGS, "example": Setting("gsemo")}.items():
        subject = styles.CORRECT["example"][0] if name == "example" else Subject(setting)
        start = time.perf_counter()
        check(subject, setting)
        whole = time.perf_counter() - start
        own = own_time(subject, setting)
        peaks = [
            resource.getrusage(who) for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)
        ]
        peak = sum(usage.ru_maxrss for usage in peaks) / 1024
        print(f"{name}: {whole:.1f} s; alone {own:.1f} s; ratio {whole / own:.2f}; {peak:.0f} MB")


def own_time(subject, setting):
    """The same runs with the answers played back, so that f costs next to nothing."""
    sizes, total = plan.choose_sizes(setting, ()), 0.0
    objectives = 1 if setting.algorithm == "ga" else 2
    for job in plan.jobs(
        setting, sizes, objectives, plan.default_budget(setting, sizes), 0, None, 300
    ):
        probe, known, answers = job.probe(job.seed), {}, []

        def record(x, probe=probe, known=known, answers=answers):
            if bytes(x) not in known:
                known[bytes(x)] = probe(0)
            answers.append(known[bytes(x)])
            return answers[-1]

        subject(record, job.n, job.budget, job.seed)
        replay = iter(answers).__next__
        start = time.perf_counter()
        subject(lambda x, replay=replay: replay(), job.n, job.budget, job.seed)
        total += time.perf_counter() - start
    return total


if __name__ == "__main__":
    {
        "false-alarms": false_alarms,
        "styles": other_styles,
        "power": power,
        "other-faults": lambda: power(catalogue.FURTHER, seeds=1),
        "lemmas": lemmas,
        "cost": cost,
    }[sys.argv[1]]()
