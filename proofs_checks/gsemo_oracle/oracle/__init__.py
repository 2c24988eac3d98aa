"""The oracle's ways in. The verdict comes from `conformance`, and the lines from `diagnosis`."""
