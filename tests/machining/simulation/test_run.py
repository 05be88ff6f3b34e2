"""What one file of a part leaves to the files after it."""

from camgen.machining.simulation.run import read_programs
from tests.support.simulated import cam


def read(last_offset):
    made = cam("grbl")
    *first, (name, text) = ((program.file, program.text) for program in made.machined.programs)
    files = [*first, (name, text.replace("G54", last_offset))]
    return read_programs(files, made.process.setup, made.post)


def test_a_stop_in_an_earlier_file_still_counts():
    stops = [move.stops for move in read("G54").moves]
    assert stops == sorted(stops)
    assert stops[-1] > stops[0]


def test_a_later_file_may_not_change_the_work_offset():
    assert "second_offset" in {finding.kind for finding in read("G55").findings}
    assert not read("G54").findings
