"""One part of a load case on both halves of the structure, as a figure shows it."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from ...algebra.scalars import close
from ...model.loads import LineLoad, Load, Loads
from ...model.structure import FREEDOMS
from .folded_loads import FoldedLoad
from .folding import FoldedStretch, mirror_sign
from .half_system import HalfSystem
from .load_parts import HalfLoad
from .mirror import mirrored_freedom


def on_whole_structure(half: HalfSystem, part: Iterable[HalfLoad]) -> Loads:
    loads: list[Load] = []
    for entry in part:
        factor = 2 if entry.is_shared else 1
        load = replace(entry.place, values=tuple(factor * size.value for size in entry.sizes))
        copies = _on_members(half, load) if load.member else _on_nodes(half, load)
        for copy in copies:
            _add(loads, copy.with_sizes(copy.values))
    return tuple(loads)


def _on_nodes(half: HalfSystem, load: FoldedLoad) -> Iterator[FoldedLoad]:
    node = str(load.node)
    if node not in half.whole.nodes:
        (cut,) = half.structure.attached[node]
        member = half.folding.origins[cut.name]
        yield replace(load, node=None, member=member, start=member.length / 2)
        return
    yield load
    image = half.mirror.nodes[node]
    if image == node:
        return
    kind, sign = load.kind, mirror_sign(load.kind)
    if load.kind in FREEDOMS:
        supports = half.whole.supports
        kind, sign = mirrored_freedom(supports[node], kind, supports[image]) or (kind, sign)
    yield replace(load, kind=kind, node=image).times(half.parity * sign)


def _on_members(half: HalfSystem, load: FoldedLoad) -> Iterator[FoldedLoad]:
    for name, stretches in half.folding.stretches.items():
        for stretch in stretches:
            if stretch.onto != load.member:
                continue
            copy = replace(_on_stretch(load, stretch), member=half.whole.members[name])
            if stretch.mirrored:
                copy = copy.times(half.parity * stretch.sign(load.kind))
            yield copy


def _on_stretch(load: FoldedLoad, stretch: FoldedStretch) -> FoldedLoad:
    if not stretch.backwards:
        return replace(load, start=stretch.start + load.start, end=stretch.start + load.end)
    start, end = stretch.end - load.end, stretch.end - load.start
    return replace(load, start=start, end=end, values=load.values[::-1])


def _add(loads: list[Load], load: Load) -> None:
    """What runs on across the axis is drawn as one load."""
    last = loads[-1] if loads else None
    if isinstance(last, LineLoad) and isinstance(load, LineLoad):
        runs_on = len(load.values) == 1 and close(last.end, load.start)
        if runs_on and replace(last, start=load.start, end=load.end) == load:
            loads[-1] = replace(last, end=load.end)
            return
    if load != last:
        loads.append(load)
