"""The butt's section, for pictures."""

import numpy as np
import shapely

from camgen.subjects.needle.butt import Butt
from camgen.units import Array


def butt_outline(butt: Butt) -> Array:
    """Return the closed outline of the butt about its centre, as rows of (x, y)."""
    r = butt.edge_radius
    core = shapely.MultiPoint(
        [(x * butt.flat / 2, y * (butt.height / 2 - r)) for x in (-1, 1) for y in (-1, 1)]
    )
    return np.asarray(shapely.get_coordinates(core.convex_hull.buffer(r, quad_segs=12)))
