"""The verdict: do the evaluations follow a model's law?

`plan` chooses runs on the `probes`. `shadow` follows their strings with a model, `checks` tests the
laws in a `trial`, and `search` looks for a model that stands. Nothing here knows of diagnosis.
"""
