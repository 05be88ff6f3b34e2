"""Wedges for tests: samples that cost no sizing, and sized ones that are kept."""

import math
from dataclasses import replace
from functools import cache

import camgen
from camgen.pipeline.check import evaluate
from camgen.subjects.wedge.analysis.request import WedgeRequest
from camgen.subjects.wedge.analysis.sizing import size_wedge
from camgen.subjects.wedge.parts.forms import WEDGE_FORMS
from camgen.subjects.wedge.parts.part import wedge_part

KINDS = [("flange", "closed"), ("flange", "open"), ("plate", "closed"), ("plate", "open")]
STEEL = camgen.load().material("C67S")


OPEN_PLATE = {"wedge": {"form": "plate", "slot": "open", "strip_width": 2.25, "slot_length": 20}}
"""The strip that the first blow alone asks for, at 1.1 m/s and 1 N."""
OPEN_FLANGE = {
    "machine": {"speed_m_s": 0.9},
    "needle": {"resistance_N": 0.3},
    "wedge": {"angle": 50, "slot": "open"},
}


def dynamics_of(source, values=None):
    return size_wedge(WedgeRequest(camgen.load(source, values))).dynamics


def sample_shape(form="flange", slot="closed", **changes):
    is_closed = slot == "closed"
    thin = 0.5 if is_closed else 0.8
    shape = WEDGE_FORMS[form](
        slot=slot,
        angle=math.radians(56),
        face_length=36.0,
        landing=18.0 if is_closed else 1.5,
        thickness=thin if form == "flange" else 4.0,
        strip_width=4.0 if form == "flange" else thin,
        slot_length=26.0 if is_closed else 12.0,
        slot_width=1.2 if form == "flange" else 2.0,
        bend_radius=1.0 if is_closed else 1.5,
        k_factor=0.4,
        wall=1.5,
    )
    return replace(shape, **changes)


def sample_part(form="flange", slot="closed", **changes):
    return wedge_part(sample_shape(form, slot, **changes), STEEL, 0.015)


@cache
def published(form, slot):
    """The evaluation of the paper's case."""
    return evaluate(camgen.load("ko2-wedge", {"wedge.form": form, "wedge.slot": slot}))


@cache
def on_default_machine():
    """The evaluation of an empty table."""
    return evaluate(camgen.load({"wedge": {}}))
