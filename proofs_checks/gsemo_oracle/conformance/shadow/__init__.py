"""Following a trace with a model: the shadow population, the shadow λ and the hidden parent."""
