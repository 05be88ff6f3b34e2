"""A report page with every kind of block, and awkward data in each."""

import numpy as np

from camgen.design.values import Assumption
from camgen.export.recipients import CNC, RECORD, FileGroup
from camgen.export.report.page import Page
from camgen.model.check import Check, Remedy, compare
from camgen.model.content import (
    Animation,
    Body,
    Field,
    Label,
    Plot,
    Scene,
    Section,
    Series,
    Shape,
    Table,
)
from camgen.stamp import Stamp


def box(left, bottom, right, top, style):
    corners = [(left, bottom), (right, bottom), (right, top), (left, top), (left, bottom)]
    return Shape(np.array(corners, dtype=float), style)


def ramp_field(title="Field"):
    """The value is 10·x on a 30 by 10 plate."""
    points = np.array([(x, y) for x in range(0, 31, 5) for y in (0, 10)], dtype=float)
    triangles = tuple((index, index + 1, index + 2) for index in range(len(points) - 2))
    return Field(title, points, triangles, 10 * points[:, 0], "Stress, MPa", title)


def sample_page(text="Sample"):
    x = np.linspace(0, 360, 721)
    wave = np.sin(np.radians(x))
    turns = np.linspace(0, 2 * np.pi, 36, endpoint=False)
    crank = Body((box(0, -1, 8, 1, "accent"),), np.column_stack([0 * turns, 0 * turns, turns]))
    ground = Body((box(-2, -9, 2, 0, "metal"),), np.zeros((1, 3)))
    styles = ["metal", "metal-alt", "stock", "hole", "accent", "line", "centre", "ghost", "cut"]
    many = tuple(Series(f"{text} {k}", x, k * 3e8 * wave) for k in range(1, 10))
    blocks = (
        text,
        Table(text, (text, "Force, N"), ((text, "1.5"),), text),
        Plot(text, "Angle, °", "Force, N", (Series(text, x, wave),), ((text, 1.5),), text),
        Plot("Many", "Angle, °", "The third derivative of the needle's lift, m/s³", many),
        Plot("Level", "Time, s", "Lift, mm", (Series("", x * 1e-9, 0 * x + 5),), (("Far", 1e6),)),
        Plot(
            "Jam", "x, mm", "Force, N", (Series("", x + 1e5, np.where(wave > 0.5, np.inf, wave)),)
        ),
        Plot("Empty", "x, mm", "Force, N", ()),
        Plot("Dot", "x, mm", "Force, N", (Series("", x[:1], x[:1]),)),
        Scene(
            text,
            tuple(box(12 * k, 0, 12 * k + 10, 20, style) for k, style in enumerate(styles)),
            (Label(text[:40], (0, 10)), Label("Second", (0, 10)), Label("Edge", (106, 20))),
            text,
        ),
        Scene("Tall", (box(0, 0, 5, 500, "rapid"),)),
        Scene("Nothing", ()),
        ramp_field(text),
        Animation(
            text,
            (
                Scene(text, window=(-10, -10, 10, 10), bodies=(ground, crank)),
                Scene("Near", window=(0, -3, 9, 3), bodies=(ground, crank)),
            ),
            3.0,
            text,
        ),
    )
    checks = (
        compare("sample.holds", text, 1.0, "at most", 2.0, "N", Remedy()),
        compare("sample.misses", text, 56.00002, "at most", 56.0, "°", Remedy(text)),
        Check("sample.note", text, "note", cause=text),
    )
    return Page(
        Stamp(text, "0123ABCD", failed=True),
        checks,
        [(text, text)],
        [Section(text, blocks)],
        [Assumption("needle.sections", text, text)],
        [FileGroup(CNC, text, ("a b#1.nc",)), FileGroup(RECORD, text, ("report.json",))],
        {"a b#1.nc": "a b#1.nc", "report.json": "report.json"},
    )
