"""The statistical checks: one module for the law of each line."""
