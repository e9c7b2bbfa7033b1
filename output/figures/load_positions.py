"""The loads that an influence line has placed on a structure."""

from ...solver.model.loads import Loads
from ..model.drawing import Drawing
from .dimensions import draw_dimensions
from .growth import growing
from .loads import draw_loads
from .structure import skeleton
from .view import View, load_places


@growing
def load_position_figure(view: View, loads: Loads) -> Drawing:
    """Dimensioned where a load begins, ends or stands inside a member."""
    canvas = skeleton(view)
    draw_loads(canvas, view, loads)
    members = view.structure.members
    places = list(load_places(loads))
    if any(not members[name].node_at(x) for name, x in places):
        draw_dimensions(canvas, view, places)
    return view.finish(canvas)
