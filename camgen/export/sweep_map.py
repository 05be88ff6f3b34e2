"""The feasible region of a sweep as a PNG."""

import io
from collections import Counter
from dataclasses import dataclass
from importlib import import_module
from typing import TYPE_CHECKING

import numpy as np

from camgen.units import Array

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_FAULT_COLOURS = ("#f4c7c3", "#d9d9d9", "#fbd9a5", "#dcc6e8", "#d9bfa9", "#f7b6d8", "#a6a6a6")
"""Pale colours that are distinct from the blues of the passing designs."""
_BLUE = "#1f5fa8"


@dataclass(frozen=True)
class Region:
    """The data of a sweep's map."""

    title: str
    axes: tuple[tuple[str, tuple[float, ...]], ...]
    """One or two labels, each with its values. In `scores` and `faults` the last varies fastest."""
    measure: str
    scores: tuple[float, ...]
    faults: tuple[str, ...]
    """The first failed check of each point, or empty if it passes."""
    best: int | None


def load_plotting() -> None:
    """Import the plotting library. It takes a second, so a caller may want it done early."""
    import_module("matplotlib.figure")


def export_region_png(region: Region) -> bytes:
    """Return a PNG that shows which designs pass, and their scores."""
    # Imported here, because the sweep's workers do not plot.
    from matplotlib.colors import ListedColormap
    from matplotlib.figure import Figure
    from matplotlib.patches import Patch

    figure = Figure(figsize=(8, 5.6), dpi=110)
    figure.subplots_adjust(left=0.11, right=0.96, top=0.93, bottom=0.21)
    plot = figure.add_subplot(title=region.title, xlabel=region.axes[0][0])
    names, kinds = _fault_kinds(region.faults)
    scores = np.ma.masked_invalid(region.scores)
    x = np.array(region.axes[0][1])
    if len(region.axes) == 1:
        y_edges, places = _draw_curve(plot, region, x, scores), np.column_stack([x, scores])
    else:
        y = np.array(region.axes[1][1])
        y_edges, places = _edges(y), np.array([(across, up) for across in x for up in y])
        _draw_map(plot, region, _edges(x), y_edges, np.ma.masked_where(kinds >= 0, scores))
    plot.pcolormesh(
        _edges(x),
        y_edges,
        np.ma.masked_less(kinds, 0).reshape(len(x), -1).T,
        cmap=ListedColormap(_FAULT_COLOURS),
        vmin=-0.5,
        vmax=len(_FAULT_COLOURS) - 0.5,
        zorder=0,
    )
    if region.best is not None:
        plot.plot(
            *places[region.best], "*", ms=17, mfc="gold", mec="k", clip_on=False, label="best"
        )
    patches = [
        Patch(color=colour, label=f"fails: {name}")
        for name, colour in zip(names, _FAULT_COLOURS, strict=False)
    ]
    if handles := [*plot.get_legend_handles_labels()[0], *patches]:
        figure.legend(handles=handles, loc="lower center", ncols=3, frameon=False, fontsize=9)
    stream = io.BytesIO()
    figure.savefig(stream, format="png", metadata={"Software": "camgen"})
    return stream.getvalue()


def _draw_curve(plot: "Axes", region: Region, x: Array, scores: Array) -> Array:
    """Draw a sweep of one key, and return the span of the vertical axis."""
    passing = np.array([not fault for fault in region.faults])
    plot.plot(x, scores, color="grey", linewidth=1)
    plot.plot(x[passing], scores[passing], "o", color=_BLUE, markersize=4, label="passes")
    plot.set_ylabel(region.measure)
    shown = np.ma.compressed(scores[passing])
    # Near a jam the failing designs' forces would flatten the rest.
    if shown.size and shown.min() > 0 and plot.get_ylim()[1] > 4 * shown.max():
        plot.set_ylim(0, 4 * shown.max())
    plot.set_ylim(plot.get_ylim())
    return np.array(plot.get_ylim())


def _draw_map(plot: "Axes", region: Region, x_edges: Array, y_edges: Array, scores: Array) -> None:
    from matplotlib.colors import LinearSegmentedColormap

    plot.set_ylabel(region.axes[1][0])
    if np.ma.count(scores):
        blues = LinearSegmentedColormap.from_list("passing", ["#0b2f5e", _BLUE, "#6fd0e6"])
        mesh = plot.pcolormesh(x_edges, y_edges, scores.reshape(len(x_edges) - 1, -1).T, cmap=blues)
        plot.figure.colorbar(mesh, label=f"{region.measure} of passing designs", fraction=0.07)


def _fault_kinds(faults: tuple[str, ...]) -> tuple[list[str], Array]:
    """Return the most common faults, and each point's index among them (−1 if it passes)."""
    names = [name for name, _ in Counter(filter(None, faults)).most_common()]
    last = len(_FAULT_COLOURS) - 1
    places = {name: min(place, last) for place, name in enumerate(names)}
    if len(names) > len(_FAULT_COLOURS):
        names[last:] = ["other checks"]
    return names, np.array([places.get(fault, -1) for fault in faults], float)


def _edges(centres: Array) -> Array:
    half = (centres[1] - centres[0]) / 2 if len(centres) > 1 else 0.5
    return np.append(centres - half, centres[-1] + half)
