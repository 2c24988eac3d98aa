"""The laws that runtimes may follow: the paper's, and those of known variants and ways to count."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from gsemo_oracle.core.progress import Progress
from gsemo_oracle.core.setting import Setting
from gsemo_oracle.exact.lengths import LENGTH_VARIANTS, Floats
from gsemo_oracle.exact.runtime import exact_runtime
from gsemo_oracle.rules.registry import VARIANTS
from gsemo_oracle.runtimes.comparison import Observed
from gsemo_oracle.runtimes.laws import Exact, Law, Sampled
from gsemo_oracle.runtimes.sampling import Sampler, draw

EXACT_UP_TO = 12
"""Beyond it, the chain's distribution function takes longer than a large sample."""


class Counting(NamedTuple):
    """Another way to count, from the number of iterations and the sum of their λ."""

    text: str
    algorithms: tuple[str, ...]
    cost: Callable[[Floats, Floats], Floats]


COUNTINGS = {
    "counts-iterations": Counting(
        "iterations are counted, and not evaluations",
        ("gsemo", "ll-gsemo", "ga"),
        lambda iterations, lams: iterations,
    ),
    "counts-lambda": Counting(
        "λ is counted for each iteration", ("ll-gsemo", "ga"), lambda iterations, lams: lams + 1
    ),
    "counts-two-lambda": Counting(
        "2λ is counted for each iteration", ("ll-gsemo",), lambda iterations, lams: 2 * lams + 1
    ),
    "reevaluate-parent": Counting(
        VARIANTS["reevaluate-parent"].text, ("gsemo",), lambda iterations, lams: 2 * iterations + 1
    ),
}


class Hypothesis(NamedTuple):
    """A law of ℓ and a way to count; None is the paper's."""

    length: str | None = None
    counting: str | None = None

    @property
    def names(self) -> list[str]:
        """Of its departures."""
        return [name for name in self if name]


def hypotheses(setting: Setting) -> list[Hypothesis]:
    """All, those with the fewest departures first."""
    countings = [name for name, way in COUNTINGS.items() if setting.algorithm in way.algorithms]
    every = [Hypothesis(a, b) for a in (None, *LENGTH_VARIANTS) for b in (None, *countings)]
    return sorted(every, key=lambda hypothesis: len(hypothesis.names))


@dataclass
class Laws:
    """Makes each law when it is first needed."""

    setting: Setting
    problem: str
    seconds: float
    """For one sample."""
    seed: int
    jobs: int
    progress: Progress
    _samples: dict[Sampler, Floats] = field(default_factory=dict)

    def of(self, hypothesis: Hypothesis, observed: Observed) -> Law:
        """The exact law if there is one, else the simulator's, else the reference's."""
        setting, n, (length, counting) = self.setting, observed.n, hypothesis
        sampler = Sampler(setting, self.problem, n, length, self.seed, observed.horizon)
        has_chain = sampler.is_simulated and setting.rule != "self-adjusting" and not counting
        if has_chain and n <= EXACT_UP_TO:
            largest = 0 if observed.values is None else observed.values.max()
            return Exact(exact_runtime(setting, n, variant=length), largest)
        if sampler not in self._samples:
            wanted = min(max(2000, 10 * observed.runs), 10_000)
            self._samples[sampler] = draw(sampler, wanted, self.seconds, self.jobs, self.progress)
        values, iterations = self._samples[sampler].T
        if counting:
            phases = 2 if setting.algorithm == "ga" else 3
            values = COUNTINGS[counting].cost(iterations, (values - 1) / phases)
        maker = "simulator" if sampler.is_simulated else "reference"
        return Sampled(np.sort(values), f"{len(values):,} runs of the {maker}")
