"""Runs that are exact in distribution, and experiments with them.

The modules at this level hold the *skipping simulator*, which is for OneMinMax and leaves out the
iterations that cannot succeed. `engine` makes every iteration, on every built-in problem.
"""
