"""The G-code reader, which turns text into the moves that a control would make."""
