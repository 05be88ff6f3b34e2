"""Programs made as a build makes them, to be read back, damaged and simulated again."""

import re
from functools import cache

import camgen
from camgen.pipeline.check import studies_of
from tests.support.routings import STAMP, routing_of

MILLING_POSTS = ("linuxcnc", "fanuc", "haas", "grbl", "sinumerik")


def parts_of(design):
    """The parts alone, without the checks on making them."""
    return [part for study in studies_of(design).values() for part in study.parts]


@cache
def milled_parts(template):
    return [part for part in parts_of(camgen.load(template)) if part.process == "milled"]


def machining_with(**keys):
    return camgen.load({"cam": {}, "machining": keys}).machining


class Made:
    def __init__(self, part, **keys):
        self.part, self.machining = part, machining_with(**keys)
        (self.process,) = routing_of(part, self.machining).stages
        self.post = self.process.post
        self.machined = self.process.machine(STAMP, 1)
        self.checks = by_topic(self.machined.checks)

    @property
    def text(self):
        (program,) = self.machined.programs
        return program.text

    @property
    def lines(self):
        return self.text.splitlines()

    @property
    def diameters(self):
        return {tool.number: tool.diameter for one in self.machined.programs for tool in one.tools}

    def simulate(self, lines):
        return by_topic(self.process.simulate([("edited.nc", "\n".join(lines))]))


def by_topic(checks):
    return {check.id.rpartition(".")[2]: check for check in checks}


def faults(checks):
    """Whatever is not a clean pass, by topic."""
    return {topic: check for topic, check in checks.items() if check.status != "pass"}


@cache
def cam(post="linuxcnc", **keys):
    return Made(milled_parts("ko2-cam")[0], post=post, **keys)


def find(lines, *patterns):
    """The index of the line that matches the last pattern, after lines that match the others."""
    index = -1
    for pattern in patterns:
        index = next(k for k in range(index + 1, len(lines)) if re.search(pattern, lines[k]))
    return index
