"""A butt's real outline, pushed against the outlines in exported DXFs."""

import ezdxf
import numpy as np
import shapely

from camgen.export.dxf import export_part_dxf
from camgen.pipeline.check import studies_of
from camgen.stamp import Stamp


def write_dxfs(design, folder):
    """Export the cams whether or not they pass. A forced build would also search for fixes."""
    for part in studies_of(design)["cam"].parts:
        text = export_part_dxf(part, design.machining.tolerance, Stamp("test", "0"))
        (folder / f"{part.name}.dxf").write_bytes(text)


def polygon_of(polyline, sag=2e-5):
    """A closed polyline, with each arc as chords that lie within `sag` of it."""
    x, y, bulges = np.array(polyline.get_points("xyb")).T
    starts, points = x + 1j * y, []
    for start, chord, bulge in zip(starts, np.roll(starts, -1) - starts, bulges, strict=True):
        sweep = 4 * np.arctan(bulge)
        length = abs(chord) / np.sinc(sweep / (2 * np.pi))
        share = np.arange(count := int(np.sqrt(length * abs(sweep) / (8 * sag))) + 1) / count
        along = share * np.sinc(sweep * share / (2 * np.pi)) / np.sinc(sweep / (2 * np.pi))
        points.append(start + chord * along * np.exp(0.5j * sweep * (share - 1)))
    ring = np.concatenate(points)
    return shapely.Polygon(np.column_stack([ring.real, ring.imag]))


def outline_of(path):
    """The largest closed loop of a DXF."""
    loops = map(polygon_of, ezdxf.readfile(path).modelspace().query("LWPOLYLINE"))
    return max(loops, key=lambda loop: loop.area)


def reach(outline, sign, x, needle):
    """How far up (sign 1) or down the butt's centre goes at each x; NaN where the cam is not."""
    half = needle.butt_thickness / 2
    radius = needle.edge_radius or half
    ring = shapely.get_coordinates(outline.exterior.segmentize(0.004))
    ring = ring[ring[:, 0].argsort()]
    heights = []
    for centre in x:
        near = ring[slice(*ring[:, 0].searchsorted([centre - half, centre + half]))]
        beyond_flat = (abs(near[:, 0] - centre) - (half - radius)).clip(0, radius)
        top = needle.butt_height / 2 - radius + np.sqrt(radius**2 - beyond_flat**2)
        heights.append(sign * (sign * near[:, 1] - top).min() if len(near) else np.nan)
    return np.array(heights)


def room_in(folder, design, x, upper=("upper",), lower=("lower",)):
    """The floor and the ceiling that the named cams leave the butt's centre."""
    floors, ceilings = (
        [reach(outline_of(folder / f"cam-{name}.dxf"), sign, x, design.needle) for name in names]
        for sign, names in ((-1, lower), (1, upper))
    )
    return np.fmax.reduce(floors), np.fmin.reduce(ceilings)
