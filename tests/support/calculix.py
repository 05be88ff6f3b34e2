"""A wedge in CalculiX, as twenty-node bricks on a grid. It shares no code with camgen's model.

The shape is measured from the exported DXF. The grid follows the face, and is pulled round at
the slot's ends; the body's far edges and holes are stepped.
"""

import io
import math
import subprocess
from itertools import pairwise

import ezdxf.recover
import numpy as np
import shapely
from ezdxf.math import bulge_center, bulge_radius
from ezdxf.path import make_path

from camgen.export.dxf import export_part_dxf
from camgen.model.body import BentBody
from camgen.stamp import Stamp
from tests.support.programs import outside_program

_SQUARE = [(0, 0), (2, 0), (2, 2), (0, 2)]
_MIDDLES = [(1, 0), (2, 1), (1, 2), (0, 1)]
_BRICK = [
    (*at, level)
    for ring, level in ((_SQUARE, 0), (_SQUARE, 2), (_MIDDLES, 0), (_MIDDLES, 2), (_SQUARE, 1))
    for at in ring
]
_CONTACT, _HEAD_RADIUS = 2.5, 2.75


class BrickWedge:
    """`butts` are the places along the face that can be loaded. Steel is C67S."""

    def __init__(self, dxf, thickness, butts, bend_radius=None, allowance=None):
        self.thickness, self.bend_radius, self.allowance = thickness, bend_radius, allowance
        self._measure(ezdxf.recover.read(io.BytesIO(dxf))[0].modelspace())
        self.grid = self._grid(butts)
        along, depth, _ = self.grid
        cells = [
            (i, j, k)
            for i in range(0, len(along) - 1, 2)
            for j in range(0, len(depth) - 1, 2)
            if self.metal.contains(shapely.Point(self._rounded(along[i + 1], depth[j + 1])))
            for k in range(0, len(self.grid[2]) - 1, 2)
        ]
        self.numbers = {}
        self.bricks = [
            [
                self.numbers.setdefault((i + a, j + b, k + c), len(self.numbers) + 1)
                for a, b, c in _BRICK
            ]
            for i, j, k in cells
        ]
        self.flat = np.array(
            [(*self._rounded(along[i], depth[j]), self.grid[2][k]) for i, j, k in self.numbers]
        )
        self.nodes = np.array([self._folded(*point) for point in self.flat])
        """Rows of (along, depth, z)."""

    def in_part_frame(self, points):
        return np.column_stack([points[:, :2] @ self.axes + self.origin, points[:, 2]])

    def line_load(self, at):
        """Each node's share of one newton, spread evenly along the butt."""
        i = int(abs(self.grid[0] - at).argmin())
        if self.bend_radius:
            line = [(depth, (i, j, 0)) for j, depth in enumerate(self.grid[1])]
        else:
            line = [(-z, (i, 0, k)) for k, z in enumerate(self.grid[2])][::-1]
        line = [(place, self.numbers[key]) for place, key in line if place < _CONTACT + 1e-6]
        load = np.zeros(len(self.nodes))
        for first in range(0, len(line) - 1, 2):
            length = line[first + 2][0] - line[first][0]
            for (_, number), share in zip(line[first : first + 3], (1, 4, 1), strict=True):
                load[number - 1] += share / 6 * length / _CONTACT
        return load

    def solve(self, folder, load, large=False):
        """Displacements along the face's normal, and von Mises' stresses."""
        forces = [f"{index + 1},2,{load[index]:.9g}" for index in np.flatnonzero(load)]
        step = "*STEP,NLGEOM" if large else "*STEP"
        self._run(folder, [step, "*STATIC", "*CLOAD", *forces, "*NODE FILE", "U", "*EL FILE", "S"])
        text = (folder / "wedge.frd").read_text()
        xx, yy, zz, xy, yz, zx = _block(text, "STRESS", 6).T
        normal = ((xx - yy) ** 2 + (yy - zz) ** 2 + (zz - xx) ** 2) / 2
        return _block(text, "DISP", 3)[:, 1], np.sqrt(normal + 3 * (xy**2 + yz**2 + zx**2))

    def frequency(self, folder):
        self._run(folder, ["*STEP", "*FREQUENCY", "1"])
        rows = [line.split() for line in (folder / "wedge.dat").read_text().splitlines()]
        return next(float(row[3]) for row in rows if row[:1] == ["1"])

    def strike(self, folder, at, needle, seconds, steps):
        """The load at each step, as a mass meets the face on a spring that can only push.

        `needle` is the mass, its speed, the force that holds it back and the spring's compliance,
        all along the face's normal. Nothing is damped, and the butt does not slide.
        """
        mass, speed, resistance, compliance = needle
        butt, body, first = len(self.nodes) + 1, len(self.nodes) + 2, len(self.bricks) + 1
        shares = self.line_load(at)
        terms = [f"{butt},2,-1", *(f"{n + 1},2,{shares[n]:.9g}" for n in np.flatnonzero(shares))]
        model = [
            f"*NODE,NSET=NEEDLE\n{butt},0,-10,0\n{body},0,-110,0",
            f"*ELEMENT,TYPE=SPRINGA,ELSET=BUTT\n{first},{butt},{body}",
            f"*ELEMENT,TYPE=MASS,ELSET=BODY\n{first + 1},{body}",
            f"*SPRING,ELSET=BUTT,NONLINEAR\n\n{-1 / compliance:.6f},-1.\n0.,0.\n0.,10.",
            f"*MASS,ELSET=BODY\n{mass:.6e}",
            f"*EQUATION\n{len(terms)}",
            *terms,
            "*BOUNDARY\nNEEDLE,1,1\nNEEDLE,3,3",
            f"*INITIAL CONDITIONS,TYPE=VELOCITY\n{body},2,{speed:.6f}",
        ]
        step = [
            f"*STEP,NLGEOM,INC={2 * steps}\n*DYNAMIC,DIRECT,ALPHA=0",
            f"{seconds / steps:.6e},{seconds:.6e}\n*CLOAD\n{body},2,{-resistance:.6f}",
            "*NODE PRINT,NSET=NEEDLE\nU",
        ]
        self._run(folder, [*model, *step])
        rows = [line.split() for line in (folder / "wedge.dat").read_text().splitlines()]
        face, needle = (
            np.array([float(row[2]) for row in rows if row[:1] == [str(node)]])
            for node in (butt, body)
        )
        return np.maximum(needle - face, 0) / compliance

    def _run(self, folder, step):
        gaps = np.linalg.norm(self.flat[:, None, :2] - self.holes, axis=2).min(axis=1)
        lines = [
            "*NODE",
            *(f"{n},{x:.8f},{y:.8f},{z:.8f}" for n, (x, y, z) in enumerate(self.nodes, 1)),
            "*ELEMENT,TYPE=C3D20,ELSET=ALL",
            *(
                f"{n},{','.join(map(str, brick[:15]))},\n{','.join(map(str, brick[15:]))}"
                for n, brick in enumerate(self.bricks, 1)
            ),
            "*MATERIAL,NAME=STEEL\n*ELASTIC\n210000,0.3\n*DENSITY\n7.85e-9",
            "*SOLID SECTION,ELSET=ALL,MATERIAL=STEEL\n*BOUNDARY",
            *(f"{index + 1},1,3" for index in np.flatnonzero(gaps <= _HEAD_RADIUS)),
            *step,
            "*END STEP\n",
        ]
        (folder / "wedge.inp").write_text("\n".join(lines))
        command = [outside_program("ccx", "calculix-ccx"), "wedge"]
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
        assert "Job finished" in done.stdout and "*ERROR" not in done.stdout, done.stdout[-2000:]

    def _measure(self, space):
        loops = sorted(space.query("LWPOLYLINE"), key=len, reverse=True)
        corners = np.array(loops[0].get_points("xy"))
        # The strip's free edge is the outline's leftmost corner and the one after it.
        first = int(corners[:, 0].argmin())
        self.origin, end = corners[first], corners[(first + 1) % len(corners)]
        x, y = (end - self.origin) / math.dist(end, self.origin)
        self.axes, self.angle = np.array([[x, y], [-y, x]]), math.atan2(-y, x)

        def local(points):
            return (np.array([tuple(point)[:2] for point in points]) - self.origin) @ self.axes.T

        rings = [local(make_path(loop).flattening(0.001)) for loop in loops]
        self.holes = local(circle.dxf.center for circle in space.query("CIRCLE"))
        self.metal = shapely.Polygon(rings[0], rings[1:])
        self.face_length = math.dist(end, self.origin)
        arcs = [
            (start[:2], end[:2], start[2])
            for loop in loops
            for start, end in pairwise([*loop.get_points("xyb"), loop.get_points("xyb")[0]])
            if abs(start[2]) > 0.99
        ]
        self.radius = bulge_radius(*arcs[0])
        centres = local(bulge_center(*arc) for arc in arcs).round(6)
        self.slot_depth, ends = centres[0, 1], sorted(set(centres[:, 0]))
        self.ends = [(end, 1 if end == ends[-1] else -1) for end in ends]
        for line in space.query("LINE[layer=='BEND']"):
            self.bend_depth = local([line.dxf.start])[0, 1]

    def _grid(self, butts):
        radius, (_, _, right, back) = self.radius, self.metal.bounds
        steps = radius * np.array([-1, 0, 0.3, 0.6, 1, 1.6])
        along = [0, *butts, self.face_length, right]
        along += [end + side * step for end, side in self.ends for step in steps]
        depth = [0, back, *(self.slot_depth + radius * np.array([-1, -0.6, -0.3, 0, 0.5, 1, 1.6]))]
        if self.bend_radius:
            depth += [_CONTACT, self.slot_depth - 1.6 * radius]
            depth += [self.bend_depth + share * self.allowance for share in (-0.5, 0, 0.5)]
            z = [-self.thickness, -self.thickness / 2, 0]
        else:
            depth.append((self.slot_depth - radius) / 2)
            z = [-self.thickness, -_CONTACT, 0]
        return _lines(along, 1.8), _lines(depth, 1.8), _lines(z, 3)

    def _rounded(self, along, depth):
        """Squares about the centre of a slot's end become circles, less so further out."""
        fade = min(self.slot_depth - self.radius, 1.0)
        for end, side in self.ends:
            x, y = along - end, depth - self.slot_depth
            square = max(abs(x), abs(y))
            if x * side > 0 and square < self.radius + fade:
                pull = min(1 - (square - self.radius) / fade, 1) * (1 - square / math.hypot(x, y))
                return along - pull * x, depth - pull * y
        return along, depth

    def _folded(self, along, depth, z):
        if not self.bend_radius or depth >= (root := self.bend_depth + self.allowance / 2):
            return along, depth, z
        arm, share = self.bend_radius - z, (root - depth) / self.allowance
        if share >= 1:
            return along, root - arm, self.bend_radius + (share - 1) * self.allowance
        turn = share * math.pi / 2
        return along, root - arm * math.sin(turn), self.bend_radius - arm * math.cos(turn)


def bricks_of(part, butts):
    dxf = export_part_dxf(part, 0.002, Stamp("wedge", "0", False))
    bend = (part.body.inner_radius, part.body.allowance) if isinstance(part.body, BentBody) else ()
    return BrickWedge(dxf, part.thickness, butts, *bend)


def _lines(marks, longest):
    """Corner and mid-side positions through every mark."""
    marks = np.unique(np.round(marks, 5))
    runs = [
        np.linspace(a, b, 2 * math.ceil((b - a) / longest) + 1)[:-1] for a, b in pairwise(marks)
    ]
    return np.append(np.concatenate(runs), marks[-1])


def _block(frd, name, columns):
    rows = frd.rsplit(f" -4  {name}", 1)[1].split("\n -3")[0].splitlines()
    return np.array(
        [
            [float(row[13 + 12 * column : 25 + 12 * column]) for column in range(columns)]
            for row in rows
            if row.startswith(" -1")
        ]
    )
