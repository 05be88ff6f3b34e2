"""Messages for errors in the holes of a plate or a block."""

WORDS = {
    "unknown_thread": "{typed!r} is not a known thread: use one of {names}",
    "not_for_hole": "this key does not apply to a {own} hole: remove it, or set kind to {kinds}",
    "thread_or_dowel": 'the hole has no size: give a thread such as "M5", or a dowel diameter',
    "no_thread": "no hole is tapped, so the block cannot be fastened: give one hole a thread",
    "few_dowels": 'there are fewer than two dowel holes: add them, or set located_by to "key"',
    "angle_without_slot": "the hole is not a slot: add `slot` (the distance between the end "
    "centres), or remove this key",
    "hole_without_size": 'the hole has no size: give its diameter, or its thread or screw as "M4" '
    'or "6-32"',
    "not_the_threads": "{size:g} does not match the {name} thread, which is {own:g} mm: remove "
    "the diameter",
    "screw_too_large": "the {name} screw is {own:g} mm and cannot pass through {size:g} mm: "
    "increase the diameter, or remove it",
    "narrow_recess": "{size:g} leaves no seat for the screw head: give at least {least:g} mm",
    "head_falls_through": "{size:g} leaves no seat for the head of the {name} screw: reduce the "
    "diameter, or use a larger screw",
}
