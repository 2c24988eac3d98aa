"""The oracle: is an implementation the paper's algorithm, and if not, which line differs?

`subjects` records what the implementation evaluates on the `probes`. `shadow` follows those strings
with a `model`, `checks` tests the laws, `search` looks for a model that survives, and `diagnosis`
finds the cause when none does.
"""
