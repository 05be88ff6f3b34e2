"""Threads and chamfers that are asked for, and that the control or the process rules out."""

from collections.abc import Iterator

from camgen.design.machining import Machining
from camgen.machining.post import Post
from camgen.machining.setup.chamfers import has_room
from camgen.model.check import Check, Remedy, remark
from camgen.model.part import Part

FLAT_MILLING_ONLY = "they are cut only in a flat part, on a mill"


def without_extras(machining: Machining) -> Machining:
    """Return the keys for a process that cuts no threads or chamfers, and holds no waste."""
    return machining.model_copy(update={"threads": "hand", "chamfer": 0.0, "waste": "chips"})


def as_possible(part: Part, machining: Machining, post: Post) -> Machining:
    """Return the keys without what this mill cannot do to this part."""
    dropped = dict[str, object]()
    if machining.threads == "tap" and not post.can_tap:
        dropped["threads"] = "hand"
    if machining.chamfer and not has_room(part.thickness, machining.chamfer):
        dropped["chamfer"] = 0.0
    return machining.model_copy(update=dropped) if dropped else machining


def notes_on_extras(
    part: Part, asked: Machining, possible: Machining, post: Post, why: str = ""
) -> Iterator[Check]:
    """Yield a note on each thing that is asked for, and left to be done by hand.

    `why` is the reason, if the process itself cuts no threads or chamfers.
    """
    if possible.chamfer != asked.chamfer:
        reason = why if has_room(part.thickness, asked.chamfer) else "it is too thin"
        remedy = Remedy(f"its edges are left to be broken by hand, as {reason}")
        yield remark(f"{part.name}.chamfer", "chamfers", "note", remedy, place=part.title)
    if possible.threads != asked.threads and any(hole.thread for hole in part.holes):
        advice = ""
        if not why:
            why, advice = f"the {post.name} post has no tapping", 'set machining.threads to "mill"'
            if post.dialect != "grbl":
                advice += f", or copy tapping from the built-in {post.dialect} post"
        remedy = Remedy(f"its threads are left to be tapped by hand, as {why}", advice=advice)
        yield remark(f"{part.name}.threads", "threads", "note", remedy, place=part.title)
