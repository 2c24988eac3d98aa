"""The ways in which people save the same lines."""

import gzip

from hypothesis import strategies as st


@st.composite
def saved(draw, lines, titles=True, extras=True):
    """The bytes of a file."""
    lines = list(lines)
    for extra in draw(st.lists(st.sampled_from(["", "  ", "# café, 12"]), max_size=3 * extras)):
        lines.insert(draw(st.integers(0, len(lines))), extra)
    if titles and draw(st.booleans()):
        lines.insert(0, "Résultats of the GSEMO")
    end = draw(st.sampled_from(["\n", "\r\n", "\r"]))
    encoding = draw(
        st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252", "mac-roman"])
    )
    content = (end.join(lines) + end * draw(st.booleans())).encode(encoding)
    return gzip.compress(content) if draw(st.booleans()) else content
