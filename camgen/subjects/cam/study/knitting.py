"""The study of `[cam.knitting]`: one study of each track, told as one."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from camgen.design.cam_in_machine import period_of
from camgen.design.root import Design
from camgen.geometry.contour import Point
from camgen.model.check import SEVERITY, Check
from camgen.model.content import Section
from camgen.model.display import Display
from camgen.model.figures import quantity
from camgen.model.fix import Lever, Proposal, lever, lower_to
from camgen.model.stand_in import WorkingFace
from camgen.model.study import Results, Study
from camgen.subjects.cam.analysis.knitting import track_designs
from camgen.subjects.cam.report.block import block_headline
from camgen.subjects.cam.report.files import face_files, path_files
from camgen.subjects.cam.report.handles import knitting_handles
from camgen.subjects.cam.study.cams import assembly_of, cams_of, for_rotation, seating_of
from camgen.subjects.cam.study.track import study_track
from camgen.subjects.motion.laws import STANDARD_LAWS
from camgen.subjects.motion.track import Stroke, Track

_WORST_IS_LEAST = {"min_radius_mm", "steady_speed_m_s", "quiet_speed_m_s", "lowest_mm"}
_LONGEST = 3
"""The most times longer that a fix makes the feed."""


def study_knitting(design: Design, wedge_face: WorkingFace | None) -> Study:
    """Results and checks are the worst over the tracks. Of plates, the first pair is assembled."""
    assert design.cam is not None and design.cam.knitting is not None
    designs, knitting = track_designs(design), design.cam.knitting
    # Whichever actions are asked for today, their blocks must match those of the others.
    heights = 0.0, max(knitting.clear or 0.0, knitting.tuck or 0.0)
    moving = {
        action: study_track(own, wedge_face, action, heights) for action, own in designs.items()
    }
    studies = [*moving.values()]
    if "miss" in design.cam.knitting.tops:
        studies.append(_study_miss(design, heights))
    alike: dict[str, list[Check]] = {}
    for action, study in zip((*moving, "miss"), studies, strict=False):
        for check in study.checks:
            is_shared = check.id.startswith(("cam.", "needle.")) and len(moving) > 1
            place = ", ".join(filter(None, (f"{action.capitalize()} track", check.place.lower())))
            alike.setdefault(check.id, []).append(
                replace(check, place=place) if is_shared else check
            )
    tracks: dict[str, Any] = {
        action: {"lengths_mm": own.cam.lengths, "heights_mm": own.cam.heights}
        | {
            key: moving[action].results["flight"][key]
            for key in ("closing_speed_m_s", "impact_force_N")
        }
        for action, own in designs.items()
        if own.cam
    }

    def sections() -> Iterator[Section]:
        for action, study in moving.items():
            for section in study.sections():
                yield replace(section, title=f"{action.capitalize()} track. {section.title}")

    def displays() -> Iterator[Display]:
        for action, study in moving.items():
            for display in study.displays():
                handles = knitting_handles(knitting, display.animation.scenes[0].handles)
                yield replace(display.with_handles(handles), title=f"{action.capitalize()} track")

    def searched(with_slow: bool) -> Results:
        own = [study.with_searched(with_slow) for study in moving.values()]
        worst = _worst(own)
        slowest = min((one["cam"] for one in own), key=lambda cam: cam["max_speed_m_s"] or 0.0)
        worst["cam"] |= {key: slowest[key] for key in ("max_speed_m_s", "max_speed_set_by")}
        return worst

    results = _worst([study.results for study in moving.values()])
    parts, assembly = tuple(part for study in studies for part in study.parts), studies[0].assembly
    if design.cam.as_block:
        assembly = assembly_of(design, parts, period_of(design.cam, design.machine), ())
    return Study(
        results=results | {"tracks": tracks},
        checks=[_in_own_keys(max(checks, key=_badness), design) for checks in alike.values()],
        headline=[
            *((f"{action.capitalize()} track", _in_words(one)) for action, one in tracks.items()),
            *block_headline(results.get("block", {})),
        ],
        inputs=studies[0].inputs,
        parts=parts,
        assembly=assembly,
        searched=searched,
        sections=lambda: tuple(sections()),
        displays=lambda: tuple(displays()),
        attachments=lambda: [one for study in studies for one in study.attachments()],
    )


def _study_miss(design: Design, heights: Point) -> Study:
    """The cams of the level track, which does nothing to the needle."""
    assert design.cam is not None and design.cam.knitting is not None
    rest, period = design.cam.knitting.rest, period_of(design.cam, design.machine)
    track, seat = (
        Track(rest, (Stroke(STANDARD_LAWS["straight"], 0.0, period),)),
        seating_of(design, period),
    )
    notes = (f"Miss track: level at y = {rest:g} for {period:g} mm", *seat.notes)
    drawn, checks = cams_of(design, track, seat, notes, "miss", heights)
    parts = for_rotation(drawn, design, period * seat.scale)
    return Study(
        {},
        checks,
        (),
        (),
        parts,
        attachments=lambda: (
            *face_files(parts),
            *path_files("cam-miss", track, seat.form, seat.scale, design.machine.speed),
        ),
    )


def _badness(check: Check) -> tuple[int, float]:
    beyond = (check.value or 0.0) - (check.limit or 0.0)
    return SEVERITY[check.status], round(
        -beyond if check.bound in ("at least", "over") else beyond, 6
    )


def _worst(results: Sequence[dict[str, dict[str, Any]]]) -> dict[str, dict[str, Any]]:
    """Each number at its worst. What is no number comes from the track with the hardest blow."""
    loudest = max(results, key=lambda one: one["flight"]["impact_force_N"])
    worst = {group: dict(figures) for group, figures in loudest.items()}
    for group, figures in worst.items():
        for key in (key for key, value in figures.items() if isinstance(value, float)):
            pick: Callable[..., float] = min if key in _WORST_IS_LEAST else max
            figures[key] = pick(one[group].get(key) or 0.0 for one in results if key in one[group])
    return worst


def _in_own_keys(check: Check, design: Design) -> Check:
    """The check with a longer feed in place of its proposals for segments, which are not typed."""
    assert design.cam is not None and design.cam.knitting is not None
    feeds, length, original = design.machine.feeds, design.cam.knitting.length, check.proposals

    def proposals() -> Iterator[Proposal]:
        needs_length = False
        for proposal in original() if callable(original) else original:
            fix = proposal.fix_at(proposal.end) if isinstance(proposal, Lever) else proposal
            if any(key.startswith("cam.segments") for key in fix):
                needs_length = True
            else:
                yield proposal
        if needs_length and length:
            yield lever("cam.knitting.length", length, _LONGEST * length)
        elif needs_length and feeds:
            yield Lever(
                feeds,
                max(feeds / _LONGEST, 1),
                lambda count: lower_to("machine.feeds", round(count)),
            )

    return replace(check, proposals=proposals) if original else check


def _in_words(track: dict[str, Any]) -> str:
    strokes = zip(track["heights_mm"][2:-1], track["lengths_mm"][1:-1], strict=True)
    steps = ", ".join(f"to {height:g} in {length:.2f} mm" for height, length in strokes)
    return f"{steps}; hardest blow {quantity(track['impact_force_N'], 'N', 3)}"
