"""Judging an implementation by its runtimes alone."""
