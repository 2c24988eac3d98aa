"""Once every model is rejected: which line is at fault. All of this is heuristic."""
