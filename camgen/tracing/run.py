"""Trace a cam from its points or its drawing."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from camgen.design.as_typed import as_typed
from camgen.design.faults import in_words
from camgen.design.loading import Source, load
from camgen.design.overrides import key_steps
from camgen.design.root import SUBJECTS, Design
from camgen.errors import Fault
from camgen.measuring.uncertainty import peak_second
from camgen.model.figures import quantity, round_up
from camgen.subjects.needle.channel import Side
from camgen.tracing.butt import butt_between
from camgen.tracing.design_file import design_text
from camgen.tracing.draft import DraftDesign, draft_design
from camgen.tracing.faces import FileOptions, read_faces
from camgen.tracing.path import TouchedFace, fit_path

_SETTING = ("shape", "gap", "clearance", "thickness", "material", "profile_tolerance", "cutter")
"""The keys of `[cam]` that do not describe the track, and so are known before tracing."""
_MAX_MEASURED = 4000
_MIN_ERROR = 5
"""The minimum uncertainty of the peak acceleration in percent, even for a good fit."""
_HIDDEN_BUMP = 48
"""An acceleration a, applied and reversed over a length L, lifts by a·L²/16. 3σ can hide that."""


@dataclass(frozen=True)
class TracedDesign:
    """A design that copies a cam, with the accuracy of the copy."""

    design: Design
    text: str
    """The design file."""
    doubts: tuple[Fault, ...]
    """Notes on what was guessed or omitted. The key of each is the option that overrides it."""
    residual_mm: float
    """The root mean square of the points' distances from the traced face."""
    max_residual_mm: float
    acceleration_error_percent: float
    shift_mm: tuple[float, float]
    """The shift added to the file's X and Y, after any rotation, to get the parts' coordinates."""

    @property
    def notes(self) -> tuple[str, ...]:
        """The messages for `doubts`."""
        return tuple(map(in_words, self.doubts))


def trace_design(
    files: Sequence[tuple[Path, Sequence[Side]]],
    options: FileOptions,
    noise: float | None,
    like: Source | None,
    name: str,
    values: Mapping[str, Any],
) -> TracedDesign:
    """Return the design that copies a cam, given each file with the sides that it contains.

    `noise` is the scatter of the points in millimetres, if known. The machine and the needle come
    from `like`, and `values` override them.
    """
    doubts: list[Fault] = []
    known = {key: value for key, value in values.items() if _is_setting(key)}
    setting = load(_setting_of(like, name), known)

    typed = {".".join(key_steps(key)) for key in known}
    if "rotation" not in setting.machine.model_fields_set and not setting.machine.runs_both_ways:
        doubts.append(Fault("machine.rotation", "travel_assumed"))
    if like is None and not any(key.startswith("needle") for key in typed):
        doubts.append(Fault("--like", "needle_assumed"))

    given = [
        face for path, sides in files for face in read_faces(path, sides, options, setting, doubts)
    ]
    given.sort(key=lambda face: face.side != "upper")
    faces = [TouchedFace(face, (options.probe or 0.0) / 2) for face in given]
    if len(faces) > 1:
        setting = load(setting, butt_between(faces, setting, typed, doubts))
    form = next(
        (str(v).casefold() for k, v in values.items() if key_steps(k) == ["cam", "form"]), ""
    )
    draft = _best_draft(faces, setting, form, may_turn=options.turn is None, noise=noise)

    residuals = np.concatenate(
        [
            draft.residuals(face, face.given.points[:: len(face.given.points) // _MAX_MEASURED + 1])
            for face in draft.path.faces
        ]
    )
    residual, worst = float(np.sqrt(np.mean(residuals**2))), float(residuals.max())
    doubts += draft.doubts
    if worst > max(0.01, 6 * residual) or residual > 0.01:
        doubts.append(Fault("", "poor_pair" if len(faces) > 1 else "poor_fit", {"worst": worst}))
    if math.hypot(*draft.shift) > 5e-4:
        doubts.append(
            Fault(
                "", "frame_moved", dict(zip("xy", np.add(draft.shift, 0.0).tolist(), strict=True))
            )
        )
    scan = _scan_keys(draft, files[0][0], residual)
    later = {key: value for key, value in values.items() if key not in known}
    design = load(draft.design, {"cam.scan": scan} | later)
    unique = tuple({in_words(doubt): doubt for doubt in doubts}.values())
    fit = (
        f"The points deviate from the face by {quantity(residual, 'mm', 2)} RMS, and by at most "
        f"{quantity(worst, 'mm', 2)}."
    )
    text = design_text(design, [fit, *map(in_words, unique)])
    error = scan["acceleration_error_percent"]
    return TracedDesign(design, text, unique, residual, worst, error, draft.shift)


def _best_draft(
    faces: list[TouchedFace], setting: Design, form: str, *, may_turn: bool, noise: float | None
) -> DraftDesign:
    """Return the draft with each tight turn as a corner, unless its points show a radius."""
    repeats = False if any(face.given.leads for face in faces) else None
    if form:
        repeats = form != "pieces"
    may_turn = may_turn and not any(face.is_outlined for face in faces)

    def draft_with(rounded: set[tuple[int, int]]) -> DraftDesign:
        path = fit_path(
            faces, setting, repeats=repeats, may_turn=may_turn, noise=noise, rounded=rounded
        )
        return draft_design(path, setting)

    draft = draft_with(set())
    return draft_with(rounded) if (rounded := draft.false_corners()) else draft


def _scan_keys(draft: DraftDesign, path: Path, residual: float) -> dict[str, Any]:
    peak, error = peak_second(draft.path.fit)
    # A law's peak is exact only if the law is correct, so the free fit's uncertainty applies.
    curve = draft.path.curve
    error = max(error, abs(float(abs(curve.value(curve.survey(), 2)).max()) - peak))
    peak, step = max(peak, 0.01), max(face.scan.step for face in draft.path.faces)
    resolution = max(math.sqrt(_HIDDEN_BUMP * draft.path.noise / peak), 2 * step)
    return {
        "source": "".join(filter(str.isprintable, path.name))[:200],
        "residual": round(min(residual, 100), 5),
        "acceleration_error_percent": min(max(math.ceil(100 * error / peak), _MIN_ERROR), 10_000),
        "resolution": round_up(min(resolution, 999), 1),
    }


def _is_setting(key: str) -> bool:
    table, *rest = key_steps(key)
    return table not in SUBJECTS or (table == "cam" and len(rest) == 1 and rest[0] in _SETTING)


def _setting_of(like: Source | None, name: str) -> dict[str, Any]:
    """Return the design before tracing: `like` without its track and its other subjects.

    The butt's size and the clearance are stated explicitly, because the path depends on them.
    """
    design = load(like)
    cam = design.cam or load().cam
    assert cam is not None
    typed = {key: value for key, value in as_typed(design).items() if key not in SUBJECTS}
    butt = {"needle.butt_height": design.needle.butt_height}
    butt["needle.butt_thickness"] = design.needle.butt_thickness
    own = {key: getattr(cam, key) for key in _SETTING if key in cam.model_fields_set}
    if cam.form == "block":
        # A block's thickness does not apply to plates.
        own.pop("thickness", None)
    name = "".join(filter(str.isprintable, name))[:200] or "cam"
    cam_keys = own | {"clearance": cam.clearance}
    return as_typed(load(typed | {"name": name, "cam": cam_keys}, butt))
