"""A compiled loop on bit strings, for every algorithm, variant and built-in problem.

An offspring is the list of positions in which it differs from its parent, objective values follow
from the parent's, and dominance is one look-up. So an evaluation costs the same at every n.
"""
