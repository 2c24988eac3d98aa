"""Checking the Coq development: its proofs, its axioms, and its tie to the reference."""
