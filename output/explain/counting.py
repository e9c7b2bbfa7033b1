"""The degree of indeterminacy by counting."""

from ...solver.mechanics.statics import count
from ..model.parse_tex import tex
from .writer import Writer


def explain_determinacy(w: Writer) -> bool:
    """For a stable structure. Returns whether this is the first time in the solution."""
    if not w.first_time("count"):
        return False
    w.step("count.title")
    say_degree(w, explain_count(w))
    return True


def say_degree(w: Writer, n: int) -> None:
    w.say("count.determinate" if n == 0 else "count.once" if n == 1 else "count.several", n=n)


def explain_count(w: Writer) -> int:
    counted = count(w.structure)
    a, p, k, r = counted.reactions, counted.members, counted.nodes, counted.conditions
    n = counted.degree
    if w.structure.is_truss and not w.structure.hinges and len(w.structure.pin_joints) == k:
        w.introduce("count.truss", a=a, s=p, k=k)
        w.formulas(tex(rf"n = a + s - 2\,k = {a} + {p} - 2 \cdot {k} = {n}"))
    else:
        w.introduce("count.frame" if r else "count.no_hinges", a=a, p=p, k=k, r=r)
        general, numbers = (" - r", f" - {r}") if r else ("", "")
        w.formulas(tex(rf"n = a + 3\,(p - k){general} = {a} + 3 \cdot ({p} - {k}){numbers} = {n}"))
    return n
