"""The ways in which people lay out runtimes.

Each takes `{n: runtimes}` and gives the lines of a file. Those of `ONE` take one list.
"""

import json
from itertools import zip_longest

import numpy as np


def joined(values, mark=" "):
    return mark.join(map(str, values))


def rows(groups):
    return [(n, run, value) for n, values in groups.items() for run, value in enumerate(values)]


def table(header, form):
    """A row for each run. The form can use n, run, value, seed and seconds."""

    def lines(groups):
        body = [
            form.format(n=n, run=run, value=value, seed=(i * 7919) % 10007, seconds=value / 9000)
            for i, (n, run, value) in enumerate(rows(groups))
        ]
        return header.splitlines() + body

    return lines


def each(form):
    """Some lines for each n. The form can use n, and the runs joined in several ways."""

    def lines(groups):
        return [
            line
            for n, values in groups.items()
            for line in form.format(
                n=n,
                list=values,
                spaces=joined(values),
                commas=joined(values, ","),
                tabs=joined(values, "\t"),
                lines=joined(values, "\n"),
                numbered=joined((f"{i},{value}" for i, value in enumerate(values)), "\n"),
                said=joined((f"Run {i + 1}: {v} evaluations" for i, v in enumerate(values)), "\n"),
                wrapped=joined((joined(values[i : i + 8]) for i in range(0, len(values), 8)), "\n"),
                array=np.array(values),
                typed=list(np.array(values)),
                mean=np.mean(values),
            ).splitlines()
        ]

    return lines


def headed(header, lines):
    return lambda groups: header.splitlines() + lines(groups)


def columns(name, mark=",", corner=None):
    def lines(groups):
        body = [[name.format(n) for n in groups], *zip_longest(*groups.values(), fillvalue="")]
        if corner is not None:
            body = [[i or corner, *row] for i, row in enumerate(body)]
        return [joined(row, mark) for row in body]

    return lines


def numbered_runs(name, start):
    def lines(groups):
        width = max(map(len, groups.values()))
        header = joined(["n", *(name.format(i + start) for i in range(width))], ",")
        return [header, *each("{n},{commas}")(groups)]

    return lines


def document(make, **options):
    return lambda groups: json.dumps(make(groups), **options).splitlines()


def records(groups):
    return [{"n": n, "seed": run, "evaluations": value} for n, run, value in rows(groups)]


def merged_cells(groups):
    return ["n,evals", *(f"{'' if run else n},{value}" for n, run, value in rows(groups))]


def rare_remarks(groups):
    body = [f"{n},{value},{'run again' * (run % 9 == 2)}" for n, run, value in rows(groups)]
    return ["n,evals,Sonstiges", *body]


def summary_beside(groups):
    body = [
        f"{n},{value},," + (",," if run != 1 else ",mean,415.3") for n, run, value in rows(groups)
    ]
    return ["n,evals,,,,", *body]


def record_a_line(groups):
    said = [{"n": n, "runtime": value, "runtime over n": value / n} for n, _, value in rows(groups)]
    return ["[{}", *(f",{json.dumps(one)}" for one in said), "]"]


SEVERAL = {
    "long": table("n,run,evaluations", "{n},{run},{value}"),
    "pandas": table(",N,EVALS", "{run},{n},{value}.0"),
    "thousands": table("dim,numEvals", '{n},"{value:,}"'),
    "semicolons": table("Lauf;n;Laufzeit", "{run};{n};{value},0"),
    "seed and time": table("n\tseed\ttime\tsteps", "{n}\t{seed}\t{seconds:.3f}\t{value}"),
    "rounded time": table("n,evals,dauer", "{n},{value},{seconds:.2f}"),
    "runtime in seconds": table("n,runtime (s),T", "{n},{seconds:.0f},{value}"),
    "dates": table("when,n,fes", "2024-01-02 10:00:{seed},{n},{value}"),
    "spaces": table("algorithm n run evals", "GSEMO {n:4} {run:3} {value:7}"),
    "names of several words": table("problem size  number of evaluations", "{n} {value}"),
    "dashes for units": table("n,evals\n-,-", "{n},{value}"),
    "colours": table("", "n={n} evals=\x1b[32m{value}\x1b[0m"),
    "all quoted": lambda g: ['"' + line.replace(",", '","') + '"' for line in columns("{}")(g)],
    "lists under comments": each("# n={n}\n{list}"),
    "json pairs": document(lambda groups: list(groups.items())),
    "json in a fence": lambda groups: ["```json", json.dumps(records(groups)), "```"],
    "gnuplot": table("# n evaluations", "{n} {value}"),
    "savetxt": table("# n,evaluations", "{n:.18e},{value:.18e}"),
    "preamble": table(
        "problem,OneMinMax\nbudget,1e12\npopulation,1\nn,run,evals", "{n},{run},{value}"
    ),
    "units": table("n,evaluations\n(bits),(calls)", "{n},{value}"),
    "markdown": table("| n | evaluations |\n|---|--:|", "| {n} | {value} |"),
    "latex": table("\\begin{tabular}{rr}\n$n$ & evaluations \\\\ \\hline", "${n}$ & {value} \\\\"),
    "offset": table(",,n,evals,", ",,{n},{value},"),
    "named n": table("case,n,evals", "GA(k=1),n={n},{value}"),
    "status": table("n,evals,status,solved", "{n},{value},ok,True"),
    "parameter follows n": table("n,lambda,evals", "{n},{n}.5,{value}"),
    "pairs": table("", "n={n} seed={seed} evals={value} time={seconds:.3f}s"),
    "pairs with commas": table("", "n = {n}, run = {run}, evaluations = {value}"),
    "logged": table(
        "", "2024-01-02 10:00:01,123 - INFO - n={n} run {run} took {value} evaluations"
    ),
    "a record in lines": table("", "n: {n}\nseed: {seed}\nevaluations: {value}"),
    "merged cells": merged_cells,
    "rare remarks": rare_remarks,
    "summary beside": summary_beside,
    "blocks": each("n={n}\n{spaces}"),
    "blocks of lines": each("== n = {n} ==\n{lines}\n"),
    "blocks with means": each("Problem size: {n}\n{lines}\nAverage: {mean:.1f}"),
    "blocks under comments": each("# n={n}\n{lines}"),
    "blocks in brackets": each("[n={n}]\n{commas}"),
    "blocks of tables": each("n={n}\nrun,evals\n{numbered}\nmean,{mean}"),
    "blocks under one header": headed("run,evals", each("n={n},\n{numbered}")),
    "blocks of sentences": each(
        "GSEMO on OneMinMax with {n} bits\n{said}\nMean evaluations: {mean}"
    ),
    "blocks wrapped": each("n {n}\n{wrapped}"),
    "blocks under numbers": each("{n}\n{spaces}"),
    "blocks of arrays": each("n = {n}\n{array}"),
    "blocks of typed lists": each("n = {n}\nruntimes = {typed}"),
    "rows": each("{n},{commas}"),
    "rows with tabs": each("{n}\t{tabs}\t"),
    "rows with names": each("GSEMO,{n},{commas}"),
    "rows with colons": each("n={n}: {spaces}"),
    "rows with labels": each("n={n},{commas}"),
    "rows with labels and spaces": each("n={n} {spaces}"),
    "rows of lists": each("{n}: {list}"),
    "rows as printed": each("{n} {list}"),
    "rows under a short header": headed("n,runtimes", each("{n},{commas}")),
    "rows of named runs": numbered_runs("run_{}", 1),
    "rows of numbered runs": numbered_runs("{}", 0),
    "lists in cells": headed("n,runtimes,mean", each('{n},"{list}",{mean}')),
    "bare lists in cells": headed("n,runs", each("{n},{list}")),
    "spaced lists in cells": headed("n;evals", each("{n};{spaces}")),
    "arrays in cells": headed("n,evals", each('{n},"{array}"')),
    "columns": columns("{}"),
    "columns with names": columns("n={}", "\t"),
    "columns with joined names": columns("evals_n{}", ";"),
    "columns with an index": columns("{}", corner=""),
    "columns with runs": columns("{}", corner="run"),
    "columns under n": columns("{}", corner="n"),
    "json records": document(records, indent=1),
    "json lines": lambda groups: list(map(json.dumps, records(groups))),
    "json with a comma too many": lambda g: ["[", *(json.dumps(r) + "," for r in records(g)), "]"],
    "json a record a line": record_a_line,
    "json by n": document(lambda groups: groups),
    "json by label": document(lambda g: {"GSEMO": {f"n={n}": v for n, v in g.items()}}),
    "json results": document(
        lambda g: {"results": [{"n": n, "evaluations": v, "mean": 1.5} for n, v in g.items()]}
    ),
    "json side by side": document(lambda g: {"sizes": [*g], "runtimes": [*g.values()]}),
    "json objects by n": document(lambda g: {n: {"runs": v, "mean": 2.5} for n, v in g.items()}),
    "json with settings": document(
        lambda g: [
            {"config": {"n": n, "k": 1}, "runs": [{"evals": one, "x": [0, 1]} for one in v]}
            for n, v in g.items()
        ]
    ),
    "json from pandas": document(
        lambda g: {k: dict(enumerate(r[k] for r in records(g))) for k in ("n", "evaluations")}
    ),
    "json split": document(lambda g: {"columns": ["n", "run", "evals"], "data": rows(g)}),
    "printed dict": lambda groups: [str(groups)],
    "printed records": lambda groups: list(map(str, records(groups))),
}

ONE = {
    "lines": each("{lines}"),
    "a header": headed("Evaluations", each("{lines}")),
    "an unknown header": headed("Ergebnis", each("{lines}")),
    "a numbered title": headed("Experiment 2", each("{lines}")),
    "an empty cell above": headed('Report\n""\nevaluations', each("{lines}")),
    "a series": headed("0", each("{lines}")),
    "a footer": each("{lines}\nTotal time: 3.2 s\nmean: {mean}\nDone."),
    "one line": each("{spaces}"),
    "one line with commas": each("{commas},"),
    "a name before": each("evaluations,{commas}"),
    "a list": each("{list}"),
    "an array": each("{array}"),
    "a typed list": each("{typed}"),
    "a list under a title": each("Runtimes of the GSEMO\n{list}"),
    "an index": headed(",0", each("{numbered}")),
    "no header": each("{numbered}"),
    "from R": table('"x"', '"{run}",{value}'),
    "scientific": table("runtime", "{value:.9e}"),
    "sentences": each("{said}"),
    "seeds": table("", "seed {seed}: {value}"),
    "a sentence each": table("", "The front was covered after {value} evaluations."),
    "by seed": document(lambda g: {(r * 7919) % 10007 + 50: v for _, r, v in rows(g)}),
    "with settings": document(lambda g: {"seeds": [1, 2], "evals": [v for *_, v in rows(g)]}),
}


def pair(form, header=""):
    """Two groups at one n. The form can use those of `each`, and `@` for the group."""

    def lines(n, first, second):
        named = zip("12", (first, second), strict=True)
        return header.splitlines() + [
            line for name, values in named for line in form(name)({n: values})
        ]

    return lines


def pair_of_tables(header, form):
    return pair(lambda name: table("", form.replace("@", name)), header)


def pair_of_blocks(form):
    return pair(lambda name: each(form.replace("@", name)))


def interleaved(n, first, second):
    both = [(a, 0.5) for a in first] + [(b, 0.25) for b in second]
    return [
        "pc,evals",
        *(f"{rate},{value}" for value, rate in sorted(both, key=lambda p: p[0] % 7)),
    ]


TWO = {
    "a known column": pair_of_tables("algorithm,evals", "A@,{value}"),
    "an unknown column": pair_of_tables("n,tournament,evaluations", "{n},0.@,{value}"),
    "an unknown text": pair_of_tables("Verfahren;evals", "neu @;{value}"),
    "pairs": pair_of_tables("", "beta=@.5 run={run} evals={value}"),
    "sentences": pair_of_tables("", "EA@ run {run}: {value} evaluations"),
    "a parameter": pair_of_blocks("lambda=@\n{spaces}"),
    "plain labels": pair_of_blocks("Algorithm A@\n{lines}"),
    "nested labels": pair_of_blocks("EA@\nn={n}\n{spaces}"),
    "comments": pair_of_blocks("# variant @\n{lines}"),
    "labelled rows": pair_of_blocks("EA@,{commas}"),
    "labelled lists": pair_of_blocks("ea@ = {list}"),
    "bare rows": pair_of_blocks("{spaces}"),
    "lists": pair_of_blocks("{list}"),
    "the same n twice": pair_of_blocks("{n},{commas}"),
    "lists in cells": pair(lambda name: each('{n},"{list}"'), "n,evals"),
    "nested lists": lambda n, a, b: [json.dumps([a, b])],
    "keys": lambda n, a, b: [json.dumps({"old": a, "new": b})],
    "small keys": lambda n, a, b: [json.dumps({1: a, 2: b})],
    "nested keys": lambda n, a, b: [json.dumps({"old": {n: a}, "new": {n: b}})],
    "objects": lambda n, a, b: [json.dumps([{"evals": a}, {"evals": b}])],
    "columns": lambda n, a, b: columns("lambda={}")({1: a, 2: b}),
    "named columns": lambda n, a, b: columns("EA{}")({1: a, 2: b}),
    "interleaved": interleaved,
}
