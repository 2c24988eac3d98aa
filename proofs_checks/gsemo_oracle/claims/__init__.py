"""One module for each claim of the paper, and the ledger that lists them."""
