"""The degree of indeterminacy by counting."""

from ...solver.mechanics.statics import count
from ..model.parse_tex import tex
from .writer import Writer

LOW_DEGREES = ("count.determinate", "count.once", "count.twice", "count.thrice")


def explain_determinacy(w: Writer) -> bool:
    """For a stable structure. Returns whether this is the first time in the solution."""
    if not w.first_time("count"):
        return False
    w.step("count.title")
    degree = explain_count(w)
    say_degree(w, degree)
    return True


def say_degree(w: Writer, n: int) -> None:
    if n < len(LOW_DEGREES):
        w.say(LOW_DEGREES[n])
    else:
        w.say("count.several", n=n)


def explain_count(w: Writer) -> int:
    """The counting rule that fits the structure. Returns its result."""
    structure = w.structure
    counted = count(structure)
    a, p, k, r = counted.reactions, counted.members, counted.nodes, counted.conditions
    n = counted.degree
    if structure.is_truss and not structure.hinges and len(structure.pin_joints) == k:
        w.introduce("count.truss", a=a, s=p, k=k)
        w.formulas(tex(rf"n = a + s - 2\,k = {a} + {p} - 2 \cdot {k} = {n}"))
    elif r:
        w.introduce("count.frame", a=a, p=p, k=k, r=r)
        w.formulas(tex(rf"n = a + 3\,(p - k) - r = {a} + 3 \cdot ({p} - {k}) - {r} = {n}"))
    else:
        w.introduce("count.no_hinges", a=a, p=p, k=k, r=r)
        w.formulas(tex(rf"n = a + 3\,(p - k) = {a} + 3 \cdot ({p} - {k}) = {n}"))
    return n
