"""Presenting an audit: as text, as figures, and as a page."""
