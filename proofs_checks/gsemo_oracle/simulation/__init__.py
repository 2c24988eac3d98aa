"""A OneMinMax simulator that is exact in distribution, and experiments with it."""
