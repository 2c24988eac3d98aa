"""Closed-form laws on OneMinMax, and the exact runtime chain.

On OneMinMax only numbers of ones matter. A parent has d zeros; a mutant is described by its
*gain*, the number of those zeros among its ℓ flipped bits.
"""
