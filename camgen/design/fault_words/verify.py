"""Messages for errors in the files given to `verify`."""

_ORDER = "give the program first, then the design"

WORDS = {
    "program_as_design": "{path} is a program: " + _ORDER,
    "no_such_program": "there is no file {path}: " + _ORDER,
    "no_gcode": "{path} contains no G-code: " + _ORDER,
    "foreign_post": "the program was written by the post {name}: give its file with --post",
    "nothing_to_machine": "the design has no part to machine: run camgen check",
    "mixed_parts": "the programs are for different parts: verify one part at a time",
    "unnamed_stage": "{path} does not state whether it runs before or after hardening: put soft "
    "or hard in its name",
    "unnamed_setup": "{path} does not state which side of the block it cuts: put back or front in "
    "its name",
    "block_by_wire": "wire EDM cannot cut the block {part}: choose a milling post with --post",
    "no_such_part": "the design has no part {name}: give --part with one of {known}",
    "unnamed_part": "{path} does not name a part: give --part with one of {known}",
}
