"""A part's processes, for the post that its keys name."""

from camgen.machining.post import load_post
from camgen.machining.processes.routing import routing_for


def routing_of(part, machining):
    return routing_for(part, machining, load_post(machining.post))


def setup_of(part, machining):
    return routing_of(part, machining).final.setup


def check_tooling(part, machining):
    return list(routing_of(part, machining).tool_checks)
