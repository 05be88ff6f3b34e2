"""Tracks to test with, and the checks on them."""

import camgen
from camgen.subjects.cam.analysis.track import layout_of
from camgen.subjects.cam.checks.track import path_checks
from camgen.subjects.cam.study.forms import resolve_cam
from camgen.subjects.motion.track import Stroke, Track
from tests.support.checks import checks_of


def segments(*steps):
    """From tuples of (to, length) or (to, length, law); `to` is None for a dwell."""
    return [
        {
            key: value
            for key, value in zip(("to", "length", "law"), step, strict=False)
            if value is not None
        }
        for step in steps
    ]


SYSTEM = segments((11, 11), (0, 11), (3, 7), (None, 6))
"""Clear, stitch, return and rest."""


def laid_out(values=None, **cam):
    """The track, and the checks on its shape by id."""
    design = camgen.load({"cam": cam}, values)
    layout = layout_of(resolve_cam(design))
    return layout.track, {check.id: check for check in path_checks(resolve_cam(design), layout)}


def failures(checks):
    return [name for name, check in checks.items() if check.status == "fail"]


def fixes_of(id, values=None, **cam):
    """The fixes of one check, as values for `camgen.load`."""
    return [dict(fix) for fix in checks_of({"cam": cam}, values)[id].fixes]


def fall_and_rise(law, lift, length):
    """From (0, lift) down to (length, 0), and back up as its mirror image."""
    return Track(lift, (Stroke(law, -lift, length), Stroke(law, lift, length)))
