"""The unit convention.

The code uses millimetres, newtons, seconds and radians, so mass is in tonnes and stress in MPa.
There are two exceptions: names that end in a unit (`feed_mm_min`), and design keys, whose angles
are in degrees.

Multiply by a constant to convert to these units, and divide by it to convert back.
"""

import math
from typing import TYPE_CHECKING, TypeAlias

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

Array: TypeAlias = "NDArray[np.float64]"

METRE = 1000.0
INCH = 25.4
GRAM = 1e-6
KILOGRAM = 1e-3
GPA = 1000.0
MINUTE = 60.0
RPM = 2 * math.pi / MINUTE
NEWTON_METRE = METRE
KG_M2 = KILOGRAM * METRE**2
KG_M3 = KILOGRAM / METRE**3
