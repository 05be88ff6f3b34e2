"""The forms in which a cam can be made."""

from camgen.subjects.cam.study.forms.choice import resolve_cam as resolve_cam
