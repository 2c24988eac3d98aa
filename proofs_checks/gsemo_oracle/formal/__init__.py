"""Machine checks: exhaustive enumeration, SMT proofs, interval certificates, symbolic execution."""
