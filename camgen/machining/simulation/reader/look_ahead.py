"""Look-ahead: a compensating control must see the next move in order to turn a corner."""

from camgen.machining.simulation.findings import Place
from camgen.machining.simulation.reader.dialects import Dialect
from camgen.machining.simulation.reader.words import Block


class LookAhead:
    """The state of a control's look-ahead under cutter compensation."""

    def __init__(self, dialect: Dialect) -> None:
        self._dialect = dialect
        self._idle: int | None = None
        """Blocks since the last compensated move in XY; None if there has been no such move."""
        self.blinded: Place | None = None
        """The block since that move that stops the look-ahead, if there is one."""

    def follow(self, block: Block, place: Place, is_compensating: bool, is_sideways: bool) -> None:
        """Update the state with a block that has been run."""
        most = self._dialect.idle_blocks
        if most is None or not is_compensating:
            self._idle = self.blinded = None
            return
        if is_sideways:
            self._idle, self.blinded = 0, None
        if self._idle is None or self.blinded:
            return
        # On a tape even a comment is a block.
        self._idle += not is_sideways and (self._dialect.tape or not block.is_empty)
        if self._idle > most or block.first_of(*self._dialect.halts, "STOPRE"):
            self.blinded = place
