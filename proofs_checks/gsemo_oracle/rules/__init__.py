"""The algorithms as a record of rules, and the known ways in which code departs from each.

A `Model` holds one strategy in each slot. A `Variant` is one unit with its name, its text and the
strategies that it puts into a slot. The oracle, the runtime laws and the simulators read the
strategies, and never a variant's name.
"""
