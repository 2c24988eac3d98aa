"""Test vectors: single iterations of the reference, with every random decision given."""
