"""Issuing and grading the example sheet of four force-method problems."""

import csv
import random
from pathlib import Path

from measuring import BAUSTATIK, Row, in_turns, process, watched

SHEET = Path(__file__).parent.parent / "templates" / "sheets" / "sheet-force.toml"
EMPTY_ARTICLE = r"""\documentclass{article}
\usepackage[T1]{fontenc}
\usepackage{lmodern,amsmath,graphicx,booktabs}
\usepackage[ngerman]{babel}
\usepackage{geometry}
\begin{document}
\null
\end{document}
"""
ENGINES = ("latex", "typst")


def unit_e(folder):
    (folder / "empty.tex").write_text(EMPTY_ARTICLE, encoding="utf-8")
    return in_turns(9, process("pdflatex", "-interaction=batchmode", "empty.tex", cwd=folder))[0]


def issue(folder, copies, engine):
    """Into `folder`/issued, since issued folders side by side are warned of their same seed."""
    return watched(
        BAUSTATIK,
        "sheets",
        SHEET,
        "--copies",
        copies,
        "--out",
        folder / "issued",
        "--engine",
        engine,
        "--jobs",
        2,
    )


def pages(folder):
    """The run with the median ratio of five. Each is set against E just before and after it."""
    for engine in ENGINES:
        runs, before = [], unit_e(folder)
        for i in range(5):
            seconds, after = issue(folder / f"{engine}{i}", 100, engine)[0], unit_e(folder)
            runs.append((seconds / 100 / ((before + after) / 2), seconds, (before + after) / 2))
            before = after
        least, _, (ratio, seconds, unit), _, most = sorted(runs)
        measured = f"{seconds:.1f} s; E = {unit:.3f} s; ratios {least[0]:.2f} to {most[0]:.2f}"
        yield Row(f"100 students, {engine}, in E a student", measured, ratio, 0.75)


def thousand(folder):
    for engine in ENGINES:
        hundred, _ = issue(folder / f"{engine}100", 100, engine)
        seconds, memory = issue(folder / engine, 1000, engine)
        yield Row(
            f"1,000 students against 100, {engine}",
            f"{seconds:.1f} s; {hundred:.1f} s",
            seconds / hundred,
            11,
        )
        yield Row(
            f"memory for 1,000 students, {engine}, in GB", f"{memory / 1e6:.0f} MB", memory / 1e9, 1
        )
        issued = folder / engine / "issued"
        answers = wrong_answers(issued, folder / f"{engine}.csv")
        grading, _ = watched(BAUSTATIK, "grade", issued, answers, "--no-feedback")
        yield Row(
            f"grading 1,000 against issuing them, {engine}",
            f"{grading:.1f} s; {seconds:.1f} s",
            grading / seconds,
            0.2,
        )


def wrong_answers(issued, path):
    """The key, with every third answer off by a sign or by a factor."""
    header, *rows = csv.reader((issued / "key.csv").read_text(encoding="utf-8-sig").splitlines())
    rng = random.Random(1)
    for row in rows:
        for i, cell in enumerate(row[2:], 2):
            if cell and rng.random() < 1 / 3:
                row[i] = f"{float(cell) * rng.choice([-1, 0.8, 1.3, 2]):.4g}"
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([header, *rows])
    return path
