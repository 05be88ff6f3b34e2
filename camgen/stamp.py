"""The stamp that identifies the design from which a file was made."""

from dataclasses import dataclass

from anyascii import anyascii

FAILED = "FAILED CHECKS - DO NOT MANUFACTURE"


@dataclass(frozen=True)
class Stamp:
    """The design's name and fingerprint, and whether it failed a check."""

    name: str
    """The design's name as typed, in any script and with any punctuation."""
    fingerprint: str
    failed: bool = False
    """Whether the file was forced despite a failed check, and so must show `FAILED`."""

    @property
    def text(self) -> str:
        """The whole stamp as one line, with the name as typed."""
        text = f"camgen {self.name} design {self.fingerprint}"
        return f"{FAILED}. {text}" if self.failed else text

    @property
    def line(self) -> str:
        """The stamp in ASCII, for files that allow nothing else."""
        return anyascii(self.text)
