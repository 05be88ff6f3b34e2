"""Threads and chamfers that are asked for, and that the control or the part's form rules out."""

from collections.abc import Iterator

from camgen.design.machining import Machining
from camgen.machining.post import load_post
from camgen.machining.setup.chamfers import has_room
from camgen.model.body import WrappedBody
from camgen.model.check import Check, Remedy, remark
from camgen.model.part import Part


def as_possible(part: Part, machining: Machining) -> Machining:
    """The keys without what this part's programs cannot do."""
    post, dropped = load_post(machining.post), dict[str, object]()
    if post.is_wire or isinstance(part.body, WrappedBody):
        dropped = {"threads": "hand", "chamfer": 0.0, "waste": "chips"}
    if machining.threads == "tap" and not post.can_tap:
        dropped["threads"] = "hand"
    if machining.chamfer and not has_room(part.thickness, machining.chamfer):
        dropped["chamfer"] = 0.0
    return machining.model_copy(update=dropped) if dropped else machining


def notes_on_extras(part: Part, machining: Machining) -> Iterator[Check]:
    """A note on each thing that is asked for, and left to be done by hand."""
    possible, post = as_possible(part, machining), load_post(machining.post)
    why, advice = "they are cut only in a flat part, on a mill", ""
    if possible.chamfer != machining.chamfer:
        reason = why if has_room(part.thickness, machining.chamfer) else "it is too thin"
        remedy = Remedy(f"its edges are left to be broken by hand, as {reason}")
        yield remark(f"{part.name}.chamfer", "chamfers", "note", remedy, place=part.title)
    if possible.threads != machining.threads and any(hole.thread for hole in part.holes):
        if not (post.is_wire or isinstance(part.body, WrappedBody)):
            why, advice = f"the {post.name} post has no tapping", 'set machining.threads to "mill"'
            if post.dialect != "grbl":
                advice += f", or copy tapping from the built-in {post.dialect} post"
        remedy = Remedy(f"its threads are left to be tapped by hand, as {why}", advice=advice)
        yield remark(f"{part.name}.threads", "threads", "note", remedy, place=part.title)
