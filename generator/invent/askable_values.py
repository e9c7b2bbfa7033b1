"""The values of a draft that a textbook might ask for, each under a name that says where it is."""

from .draft import Draft, DraftMember, Entry
from .loading import middle

Pool = dict[str, Entry]


def _beams(draft: Draft) -> list[DraftMember]:
    return draft.with_role("span", "overhang", "column")


def _letters(piece: DraftMember) -> str:
    return piece.start.name + piece.end.name


def _stations(draft: Draft, piece: DraftMember) -> list[str]:
    """The place inside a level span that is worth a look: under its force, or in its middle."""
    under = [
        load["at"] for load in draft.loads if load.get("member") == piece.name and "at" in load
    ]
    whole = list(piece.width.terms.values()) == [1] and draft.least(piece.width) >= 4
    return under or [middle(piece)] * (piece.role == "span" and not piece.slopes and whole)


def reactions(draft: Draft) -> Pool:
    supported = [joint.name for joint in draft.joints if joint.support]
    return {f"{kind}_{node}": {kind: node} for node in supported for kind in ("Rv", "Rh")}


def bar_forces(draft: Draft) -> Pool:
    return {f"N_{_letters(p)}": {"N": p.name} for p in draft.with_role("bar", "chord", "web")}


def at_ends(draft: Draft, kind: str) -> Pool:
    """M, Q or N. Two members in a row have one moment between them."""
    found = {}
    for piece in _beams(draft):
        for near, far in (piece.ends, piece.ends[::-1]):
            alone = kind == "M" and sum(near in beam.ends for beam in _beams(draft)) < 3
            name = f"{kind}_{near.name}{'' if alone else far.name}"
            found[name] = {kind: piece.name, "at": near.name}
    return found


def in_spans(draft: Draft, kind: str) -> Pool:
    """M or w."""
    return {
        f"{kind}_span_{_letters(piece)}": {kind: piece.name, "at": at}
        for piece in _beams(draft)
        for at in _stations(draft, piece)
    }


def shifts(draft: Draft, kinds: str) -> Pool:
    """u, w or both, where no rigid support gives them away."""
    return {
        f"{kind}_{joint.name}": {kind: joint.name}
        for joint in draft.joints
        for kind in kinds
        if not isinstance(joint.support, str) or (joint.support, kind) == ("roller", "u")
    }


def rotations(draft: Draft) -> Pool:
    found: Pool = {}
    for joint in draft.joints:
        beams = [piece.name for piece in _beams(draft) if joint in piece.ends]
        if joint.hinge == "full":
            found[f"kink_{joint.name}"] = {"kink": beams, "at": joint.name}
        elif beams and not joint.hinge:
            found[f"phi_{joint.name}"] = {"phi": joint.name}
    return found


def load_positions(draft: Draft) -> Pool:
    """The deck's free joints and the middles of its spans."""
    found = {
        joint.name: {"on": piece.name, "at": joint.name}
        for piece in draft.deck
        for joint in piece.ends
        if not isinstance(joint.support, str)
    }
    for piece in (piece for piece in draft.with_role("span") if piece.slopes):
        if list(piece.width.terms.values()) == [1]:
            at = f"sqrt({piece.width.expression}^2 + rise^2) / 2"
            found[_letters(piece)] = {"on": piece.name, "at": at}
    return found | {
        _letters(piece): {"on": piece.name, "at": at}
        for piece in draft.deck
        for at in _stations(draft, piece)
    }


def quarter_points(draft: Draft) -> Pool:
    level = [piece for piece in draft.deck if piece.role == "span" and not piece.slopes]
    return {
        f"{_letters(piece)}_{i}": {"on": piece.name, "at": (piece.width * (i / 4)).expression}
        for piece in level
        for i in (1, 3)
        if draft.least(piece.width) >= 4 and len(piece.width.terms) == 1
    }
