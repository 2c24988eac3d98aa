"""Reading a file of runtimes as the command does, and following the advice of a refusal."""

import re
import shlex

import numpy as np

from gsemo_oracle.formats.runtimes.reading import read_runtimes
from gsemo_oracle.formats.runtimes.request import Request

_WORD = r"(?:'[^']*'|[^\s;:]*[^\s;:.,]|[.,](?=\s|$))"
_OPTION = (
    rf"--(?:where|ignore|column|n-column|layout|missing|delimiter|decimal) {_WORD}"
    r"|(?:--budget|--runs|-n) \d+|--m(?:ax|in)imise"
)


def advice(error):
    """Each choice that a message offers, as it would be typed."""
    return re.findall(rf"(?:{_OPTION})(?: (?:{_OPTION}))*", str(error))


def read(path, options="", **more):
    words, given = shlex.split(options), {"where": {}, "ignore": []}
    while words:
        name = words.pop(0).lstrip("-").replace("-", "_")
        if name in ("minimise", "maximise"):
            given["minimises"] = name == "minimise"
        elif name == "where":
            given["where"].update([words.pop(0).split("=", 1)])
        elif name == "ignore":
            given["ignore"].append(words.pop(0))
        else:
            given[name] = (int if name in ("n", "runs", "budget") else str)(words.pop(0))
    return read_runtimes(path, Request(**given | more))


def finished(path, options="", **more):
    groups = read(path, options, **more).groups
    assert not any(runs.censored for runs in groups)
    return {runs.n: runs.finished for runs in groups}


def saved_as(path, content):
    content = "\n".join([*content, ""]) if isinstance(content, list) else content
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def typical(n, runs, seed=0):
    """About as the GSEMO's runtimes are spread."""
    return (n + 1 + np.random.default_rng([n, seed]).gamma(3, n**2.2, runs)).astype(int).tolist()
