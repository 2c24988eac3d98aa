"""Readers for the logs and tables that users already have. They refuse before they guess."""
