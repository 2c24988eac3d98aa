"""A model run in plain Python, straight from its strategies. It shares no code with the engine."""

import random

from gsemo_oracle.core.problems import resolve_problem
from gsemo_oracle.exact.lengths import length_law
from gsemo_oracle.rules.selection import Entrants
from gsemo_reference import Individual, State, fitness_dependent, state_dependent, weakly_dominates


class Plain:
    """One run. A string is an integer, and P maps objective values to the strings with them."""

    def __init__(self, model, problem, n, seed):
        self.model, self.n, self.rng = model, n, random.Random(seed)
        self.f, self.front = resolve_problem(problem, n)
        self.values, self.called, self.laws, self.P, self.calls = {}, set(), {}, {}, 0

    def value(self, x):
        if x not in self.values:
            self.values[x] = self.f(tuple(x >> i & 1 for i in range(self.n)))
        return self.values[x]

    def call(self, x, is_skipped=False):
        self.calls += not is_skipped and not (self.model.calls.never_repeats and x in self.called)
        self.called.add(x)

    def offer(self, y):
        fy = self.value(y)
        if fy in self.P:
            self.P[fy] = self.model.equal(self.P[fy], y)
        elif not any(weakly_dominates(fz, fy) for fz in self.P):
            self.P = {fz: held for fz, held in self.P.items() if not weakly_dominates(fy, fz)}
            self.P[fy] = (y,)

    def mutant(self, x, ell):
        if self.model.replacement is None:
            return x ^ sum(1 << i for i in self.rng.sample(range(self.n), ell))
        mask = 0
        for i in self.rng.choices(range(self.n), k=ell):
            mask = mask ^ 1 << i if self.model.replacement.flips_back else mask | 1 << i
        return x ^ mask

    def best(self, strings, b):
        return max(strings, key=lambda y: (self.value(y)[b], self.rng.random()))

    def iterate(self, lam, k, c):
        model, calls, n = self.model, self.model.calls, self.n
        x = self.rng.choice([z for held in self.P.values() for z in held])
        if k not in self.laws:
            self.laws[k] = model.length(length_law(n, k)).tolist()
        (ell,) = self.rng.choices(range(n + 1), self.laws[k])
        self.calls += sum(calls.again)
        mutants = [self.mutant(x, ell) for _ in range(model.size(lam))]
        if model.setting.algorithm == "gsemo":
            self.call(*mutants, calls.skips_parent and x in mutants)
            return self.offer(*mutants)
        for y in mutants:
            self.call(y, calls.skips_mutants and not ell)
        winners = [self.best(mutants, b) for b in range(len(self.value(x)))]
        leaders, offspring = list(winners), []
        for b in model.order(len(winners), model.offspring(lam, n)):
            differing = [1 << i for i in range(n) if (x ^ winners[b]) >> i & 1]
            y = x ^ sum(bit for bit in differing if self.rng.random() < c)
            known = [x] * calls.skips_parent + [winners[b]] * calls.skips_winner
            self.call(
                y, y in known + [leaders[b]] * calls.skips_best + offspring * calls.skips_siblings
            )
            gain = self.value(y)[b] - self.value(leaders[b])[b]
            if (y != x or calls.parent_can_be_best) and gain + calls.ties_move_best > 0:
                leaders[b] = y
            offspring.append(y)
        entrants = {Entrants.NOBODY: [], Entrants.WINNERS: winners, Entrants.MUTANTS: mutants}
        pool = entrants[model.entrants] + offspring
        for y in pool if len(winners) == 2 else [self.best(pool, 0)]:
            self.offer(y)
        return None

    def runtime(self):
        model, setting, n, lam = self.model, self.model.setting, self.n, 1
        x = 0 if model.starts_at_zero else self.rng.getrandbits(n)
        self.call(x, not model.evaluates_start)
        self.offer(x)
        while not self.front <= set(self.P):
            before = [fz for fz, held in self.P.items() for _ in held]
            if setting.rule == "state-dependent":
                rule = fitness_dependent if setting.algorithm == "ga" else state_dependent
                state = State(n, tuple(Individual((), fz) for fz in before), 0, 0, None)
                lam = min(rule(state).lam, model.largest_lambda(n))
            is_static = setting.rule == "static"
            self.iterate(*(setting.parameters(n) if is_static else (lam, lam, 1 / lam)))
            after = [fz for fz, held in self.P.items() for _ in held]
            if setting.rule == "self-adjusting":
                grown = min(model.largest_lambda(n), lam * model.growth(n))
                shrunk = max(1, lam / setting.update_strength)
                lam = shrunk if model.success(before, after) else grown
        return self.calls


def runtimes(model, problem, n, runs):
    """The calls of f in each run."""
    first = Plain(model, problem, n, 0)
    made = [Plain(model, problem, n, seed) for seed in range(runs)]
    for one in made:
        one.values, one.laws = first.values, first.laws
    return [one.runtime() for one in made]
