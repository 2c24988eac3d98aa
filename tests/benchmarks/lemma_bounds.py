"""What the one-sided tests of Lemmas 1 to 3 alone make of a faulty Algorithm 2."""

from scipy.stats import binomtest

from gsemo_oracle import Setting
from gsemo_oracle.claims import lemma_1, lemma_2, lemma_3
from gsemo_oracle.claims.frequencies import level_of, sample_size
from gsemo_reference import Individual, Iteration
from tests.conformance.subjects import TwoPhases


class Observed(TwoPhases):
    """One iteration from a given population, as a record like the reference's."""

    def once(self, start, ell):
        self.population = [(list(z.x), z.f) for z in start]
        self.fixed, self.winners, self.offspring = ell, [], []
        self.iterate()
        parent, winners, offspring, population = (
            tuple(Individual(tuple(x), f) for x, f in members)
            for members in ([self.chosen], self.winners, self.offspring, self.population)
        )
        return Iteration(parent[0], ell, (), winners, offspring, population, 0, 0)

    def length(self, k):
        return super().length(k) if self.fixed is None else self.fixed

    def parent(self):
        self.chosen = super().parent()
        return self.chosen

    def best(self, individuals, b):
        self.winners.append(super().best(individuals, b))
        return self.winners[-1]

    def select(self, offspring):
        self.offspring = offspring
        return super().select(offspring)


def bounds_reject(quirks):
    for experiment in (lemma_1.EXPERIMENT, lemma_2.EXPERIMENT, lemma_3.EXPERIMENT):
        level = level_of(experiment)
        for seed, case in enumerate(experiment.cases):
            n, start = case.n, experiment.start(case)
            setting = Setting("ll-gsemo", case.lam, case.k)
            run = Observed(setting, set(quirks), lambda x, n=n: (sum(x), n - sum(x)), n, seed)
            trials = sample_size(experiment.exact(case), level)
            outcomes = [
                experiment.succeeded(case, run.once(start, case.ell)) for _ in range(trials)
            ]
            counted = [outcome for outcome in outcomes if outcome is not None]
            test = binomtest(sum(counted), len(counted) or 1, experiment.bound(case), "less")
            if test.pvalue <= level:
                return True
    return False
