"""P as a multiset: strict dominance in both tests lets in every equal offspring, copies too."""

from gsemo_oracle.rules.variant import Variant, has_population

KEEP_COPIES = Variant(
    "keep-copies",
    "equal",
    "accept",
    "P is a multiset: equal offspring and copies of a member are all kept",
    (lambda held, y: (*held, y),),
    has_population,
)
