"""A small course for the export tests, with answers known from closed formulas."""

from baustatik.generator.dealing.register import fair_variants
from baustatik.generator.formats.sheet_file import load_sheet
from support.commands import baustatik, write_sheet
from support.problems import beam, toml

# Every format's own syntax, which must come out as text.
AWKWARD = (
    r"O'Neil & Söhne_#1 </script><b>x</b> ]]> {1:NUMERICAL:=1} {#1} [gap]1[/gap] <<gap_0>> "
    r"[tex]x[/tex] \(x\) \input{x} @@PLUGINFILE@@ 50% ~ a/b Иванов"
)
ASKS = {
    "d11": {"delta": [1, 1]},
    "X1": {"X": 1, "points": 1.5, "tolerance": "2%"},
    "Ma": {"M": "a-b", "at": "a", "tolerance": {"absolute": 0.25}},
    "Mb": {"M": "a-b", "at": "b", "tolerance": {"absolute": 0.01}},
    "w": {"w": "a-b", "at": "l / 2", "unit": "mm", "tolerance": "4%"},
}
POINTS = [1, 1.5, 1, 1, 1]
PARAMETERS = {"l": [3, 4, 5, 6], "q": [8, 12, 14, 20]}
DISCUSSION = {
    "text": "Why does the clamp attract the moment?",
    "answer": "It is stiff.",
    "points": 2,
}


def propped(asks=ASKS, task=None, **more):
    """A cantilever with a prop, under a uniform load."""
    return beam(
        [0, "l"],
        {"a": "fixed", "b": "roller"},
        [{"member": "a-b", "qz": "q"}],
        asks,
        section={"EI": 5000},
        task=task or {"redundants": [{"Rv": "b"}]},
        **{
            "title": "Propped cantilever",
            "parameters": PARAMETERS,
            "variants": {"fair": False},
            **more,
        },
    )


def symbolic():
    return propped({"X1": {"X": 1}}, symbols=["l", "q"], parameters={})


def with_discussion():
    problem = propped()
    return problem | {"tasks": [*problem["tasks"], DISCUSSION]}


def awkward(label=AWKWARD):
    asks = {"X1": {"X": 1, "label": label}}
    return propped(asks, title=AWKWARD, text=AWKWARD + r" $x_{1:NM:=2} < \text{a<b \) [gap]}$")


def course(folder, *problems, language="en", extra="mistakes = { sign = 0.5 }"):
    names = []
    for i, problem in enumerate(problems or [propped()]):
        names.append(f"problem{i}.toml")
        (folder / names[-1]).write_text(toml({"format": 1, **problem}), encoding="utf-8")
    return write_sheet(folder, *names, language=language, extra=extra)


def expected(length, q):
    """Each answer's key and tolerance, in the order of ASKS."""
    d11, prop, deflection = length**3 / 3, 3 * q * length / 8, 1000 * q * length**4 / 192 / 5000
    clamp = -q * length**2 / 8
    return [
        (d11, d11 / 100),
        (prop, prop / 50),
        (clamp, 0.25),
        (0, 0.01),
        (deflection, deflection / 25),
    ]


def expected_copies(sheet, copies):
    variants, _ = fair_variants(load_sheet(sheet), copies)
    return [expected(variant.values["l"], variant.values["q"]) for variant in variants[0]]


def export(kind, sheet, out, copies=1):
    run = baustatik("export", kind, sheet, "--copies", copies, "--out", out)
    assert run.status == 0, run.err
    return run
