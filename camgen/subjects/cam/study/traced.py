"""The comparison of a traced cam with the new cam that replaces it."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial
from typing import Any

from camgen.design.cam import Cam
from camgen.design.loading import load
from camgen.errors import DesignError
from camgen.model.content import Section
from camgen.model.study import Results, Study
from camgen.subjects.cam.analysis.track import layout_of
from camgen.subjects.cam.checks.traced import check_residual
from camgen.subjects.cam.form import CamDesign
from camgen.subjects.cam.report.traced import TriedTrack, impacts_text, old_results, traced_section
from camgen.subjects.cam.study.forms import resolve_cam


def with_traced(found: Study, design: CamDesign, study_of: Callable[[CamDesign], Study]) -> Study:
    """Return the study with a chapter on the trace, or unchanged if the design has no curve."""
    cam, speed = design.cam, design.machine.speed
    if not any(segment.curve for segment in cam.segments or ()):
        return found

    found = replace(found, checks=(*found.checks, *check_residual(design)))

    def own(label: str) -> TriedTrack:
        return TriedTrack(label, layout_of(design).track, found.results)

    try:
        source = load(design.source, _back_to_the_trace(cam))
    except DesignError:
        # The track was changed so far that the old curves no longer make one.
        return found
    if source is design.source:
        if not cam.scan:
            return found
        chapter = partial(traced_section, cam.scan, speed)
        return replace(found, sections=lambda: (chapter(own("Traced"), None), *found.sections()))

    @cache
    def old() -> TriedTrack:
        original = resolve_cam(source, design.wedge_face)
        return TriedTrack("Old, as traced", layout_of(original).track, study_of(original).results)

    def summary(results: Results) -> list[tuple[str, str]]:
        first, *rest = found.summary(results)
        return [first, ("Traced cam's impact force", impacts_text(old().results, results)), *rest]

    def searched(with_slow: bool) -> Results:
        traced = old_results(old().results) if with_slow else {}
        return found.searched(with_slow) | {"traced": traced}

    def sections() -> tuple[Section, ...]:
        return traced_section(cam.scan, speed, old(), own("New")), *found.sections()

    results: Results = found.results | {"traced": {}}
    return replace(found, results=results, searched=searched, summary=summary, sections=sections)


def _back_to_the_trace(cam: Cam) -> dict[str, Any]:
    """Return the keys that restore the traced law, length and height of each traced segment."""
    changes: dict[str, Any] = {}
    for number, segment in enumerate(cam.segments or (), 1):
        if rows := segment.curve:
            key, length = f"cam.segments.{number}", rows[-1][0] - rows[0][0]
            if segment.own_law(cam.law) != "traced":
                unused = dict.fromkeys(("beta", "jerk", "angle", "bends"))
                changes |= {f"{key}.{name}": value for name, value in unused.items()}
                changes |= {f"{key}.law": "traced", f"{key}.length": length}
            if abs((segment.length or 0) - length) > 1e-6:
                changes[f"{key}.length"] = length
            if segment.to != rows[-1][1]:
                changes[f"{key}.to"] = rows[-1][1]
    if changes and cam.start is not None:
        changes["cam.start"] = None
    return changes
