"""Experiments that ask about one rule at a time, in a setting where the others cannot interfere.

The oracle owns f. So it can freeze the population, plant one offspring with chosen values, and read
off the strings who serves as a parent afterwards. A later stage uses what the earlier ones
measured, named or not. The experiments only propose: a model stands or falls by its trial.
"""
