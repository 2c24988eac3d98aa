"""Runtimes in whatever layout they were saved.

A source (`text`, `documents`, `sheets`, `arrays`, `ioh`) accounts for each of its lines and gives
`Part`s, with one value a row. They are joined into a `Frame`, whose `columns` get their meanings.
`groups` makes sure that nothing is pooled, and `runs` or `summaries` reads the numbers.
"""
