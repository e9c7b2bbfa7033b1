"""The values of a draft that a textbook might ask for, each under a name that says where it is."""

from .draft import Draft, DraftMember, Entry
from .loading import middle

Pool = dict[str, Entry]

# In m. Nothing is asked between the ends of a shorter span, unless a force stands there.
LEAST_SPAN = 4


def _letters(piece: DraftMember) -> str:
    return piece.start.name + piece.end.name


def _is_long_level_span(draft: Draft, piece: DraftMember) -> bool:
    return piece.is_level_span and draft.least(piece.width) >= LEAST_SPAN


def _station(draft: Draft, piece: DraftMember) -> str | None:
    """The place inside a level span that is worth a look: under its force, or in its middle."""
    for load in draft.loads:
        if load.get("member") == piece.name and "at" in load:
            return str(load["at"])
    if _is_long_level_span(draft, piece) and piece.width.is_one_parameter:
        return middle(piece)
    return None


def reactions(draft: Draft) -> Pool:
    found: Pool = {}
    for joint in draft.joints:
        if joint.support:
            found[f"Rv_{joint.name}"] = {"Rv": joint.name}
            found[f"Rh_{joint.name}"] = {"Rh": joint.name}
    return found


def bar_forces(draft: Draft) -> Pool:
    return {f"N_{_letters(bar)}": {"N": bar.name} for bar in draft.bars}


def at_ends(draft: Draft, kind: str) -> Pool:
    """M, Q or N. Two members in a row have one moment between them."""
    found: Pool = {}
    for piece in draft.beams:
        for near, far in ((piece.start, piece.end), (piece.end, piece.start)):
            if kind == "M" and len(draft.beams_at(near)) <= 2:
                name = f"M_{near.name}"
            else:
                name = f"{kind}_{near.name}{far.name}"
            found[name] = {kind: piece.name, "at": near.name}
    return found


def in_spans(draft: Draft, kind: str) -> Pool:
    """M or w."""
    found: Pool = {}
    for piece in draft.beams:
        if at := _station(draft, piece):
            found[f"{kind}_span_{_letters(piece)}"] = {kind: piece.name, "at": at}
    return found


def shifts(draft: Draft, kind: str) -> Pool:
    """u or w, where no rigid support gives it away."""
    found: Pool = {}
    for joint in draft.joints:
        rolls = joint.support == "roller" and kind == "u"
        if rolls or not joint.has_named_support:
            found[f"{kind}_{joint.name}"] = {kind: joint.name}
    return found


def rotations(draft: Draft) -> Pool:
    found: Pool = {}
    for joint in draft.joints:
        beams = [piece.name for piece in draft.beams_at(joint)]
        if joint.hinge == "full":
            found[f"kink_{joint.name}"] = {"kink": beams, "at": joint.name}
        elif beams and not joint.hinge:
            found[f"phi_{joint.name}"] = {"phi": joint.name}
    return found


def load_positions(draft: Draft) -> Pool:
    """The deck's free joints and the middles of its spans."""
    found: Pool = {}
    for piece in draft.deck:
        for joint in piece.ends:
            if not joint.has_named_support:
                found[joint.name] = {"on": piece.name, "at": joint.name}
    for span in draft.with_role("span"):
        if span.slopes and span.width.is_one_parameter:
            half_length = f"sqrt({span.width.expression}^2 + rise^2) / 2"
            found[_letters(span)] = {"on": span.name, "at": half_length}
    for piece in draft.deck:
        if at := _station(draft, piece):
            found[_letters(piece)] = {"on": piece.name, "at": at}
    return found


def quarter_points(draft: Draft) -> Pool:
    found: Pool = {}
    for piece in draft.deck:
        if _is_long_level_span(draft, piece) and len(piece.width.terms) == 1:
            for quarters in (1, 3):
                distance = piece.width * (quarters / 4)
                found[f"{_letters(piece)}_{quarters}"] = {
                    "on": piece.name,
                    "at": distance.expression,
                }
    return found
