"""Stop conditions. They are asked between iterations, so every iteration is whole."""

from collections.abc import Callable, Iterable

from gsemo_reference.records import State, Values

Stop = Callable[[State], bool]
"""Any predicate on the state will do."""


def front_covered(front: Iterable[Values]) -> Stop:
    """Stop once every vector of the front is the value of a member."""
    wanted = frozenset(front)
    return lambda state: wanted <= {x.f for x in state.population}


def budget_spent(evaluations: int) -> Stop:
    """Stop once f has been called this often. The last iteration may go beyond the budget."""
    return lambda state: state.evaluations >= evaluations


def after_iterations(iterations: int) -> Stop:
    """Stop after this many iterations."""
    return lambda state: state.iterations >= iterations


def any_of(*conditions: Stop) -> Stop:
    """Stop as soon as one of the conditions holds."""
    return lambda state: any(condition(state) for condition in conditions)
