"""A part's processes, for the post that its keys name."""

from functools import cache

from camgen.machining.post import load_post
from camgen.machining.processes.routing import routing_for
from camgen.stamp import Stamp

# Unlike camgen, the tests keep every routing, and so plan and simulate each job once.
_routing_for = cache(routing_for)
STAMP = Stamp("sample", "0A1B2C3D")


def routing_of(part, machining):
    return _routing_for(part, machining, load_post(machining.post))


def setup_of(part, machining):
    return routing_of(part, machining).final.setup


def check_tooling(part, machining):
    return list(routing_of(part, machining).tool_checks)
