"""Programs made as a build makes them, to be read back, damaged and simulated again."""

import re
from functools import cache

import camgen
from camgen.machining.flat_programs import machine_flat
from camgen.machining.post import load_post
from camgen.machining.rotary_programs import machine_wrapped
from camgen.machining.setup.drum import mount
from camgen.machining.setup.plan import plan_setup
from camgen.machining.simulation.flat import simulate
from camgen.machining.simulation.rotary import simulate_rotary
from camgen.model.body import WrappedBody
from camgen.pipeline.check import evaluate
from camgen.stamp import Stamp

MILLING_POSTS = ("linuxcnc", "fanuc", "haas", "grbl", "sinumerik")


@cache
def milled_parts(template):
    return [part for part in evaluate(camgen.load(template)).parts if part.process == "milled"]


def machining_with(**keys):
    return camgen.load({"cam": {}, "machining": keys}).machining


class Made:
    def __init__(self, part, **keys):
        self.part, self.machining = part, machining_with(**keys)
        self.post = load_post(self.machining.post)
        machine = machine_wrapped if isinstance(part.body, WrappedBody) else machine_flat
        self.machined = machine(part, self.machining, self.post, Stamp("test", "0" * 8), 1)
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
        programs = [("edited.nc", "\n".join(lines))]
        if isinstance(self.part.body, WrappedBody):
            drum = mount(self.part, self.machining, self.post)
            return by_topic(simulate_rotary(programs, drum, self.post))
        return by_topic(simulate(programs, plan_setup(self.part, self.machining), self.post))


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
