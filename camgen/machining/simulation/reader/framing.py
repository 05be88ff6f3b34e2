"""Where a program starts and ends in its file."""

from collections.abc import Iterator

from camgen.machining.simulation.findings import Finding, Place, found
from camgen.machining.simulation.reader.control import Control
from camgen.machining.simulation.reader.dialects import LINUXCNC
from camgen.machining.simulation.reader.modes import ENDS
from camgen.machining.simulation.reader.words import Block


def program_length(blocks: list[Block]) -> int | None:
    """Return the number of blocks up to and including the program's end, or None if it has none."""
    return next((count for count, block in enumerate(blocks, 1) if block.first_of(*ENDS)), None)


def framing_faults(blocks: list[Block], places: list[Place], control: Control) -> Iterator[Finding]:
    """Yield the findings on the % marks, the O number and the end of the program."""
    dialect, length = control.dialect, program_length(blocks)
    has_begun = is_open = False
    for index, (block, place) in enumerate(zip(blocks[:length], places, strict=False)):
        # Only comments may come before the opening mark, and on LinuxCNC not even they.
        if block.percent and (has_begun or is_open or (index and dialect is LINUXCNC)):
            yield found("early_percent", place)
        if "O" in block.values and has_begun and dialect.tape:
            yield found("second_program", place)
        elif "O" in block.values and dialect.tape and not _is_number_alone(block):
            yield found("program_number", place)
        has_begun, is_open = has_begun or not block.is_empty, is_open or block.percent
    if length is None:
        yield found("no_end", places[-1] if places else None)
        return
    is_numbered = any("O" in block.values for block in blocks)
    if dialect.tape and control.post.is_numbered and not is_numbered:
        yield found("no_number", places[0], control=dialect.title)
    rest = list(zip(blocks[length:], places[length:], strict=True))
    for block, place in rest:
        if not block.is_empty or block.errors:
            if dialect.refused:
                # GRBL has no end of file: it runs whatever it is sent.
                yield found("run_after_end", place, control=dialect.title)
            else:
                yield found("after_end", place)
            break
    is_framed = is_open and any(block.percent for block, _ in rest)
    if dialect.tape and control.post.wrote("%") and not is_framed:
        yield found("no_percent", places[-1 if is_open else 0], control=dialect.title)


def _is_number_alone(block: Block) -> bool:
    return not block.codes and len(block.values) == 1 and 0 < block.values["O"] < 100_000
