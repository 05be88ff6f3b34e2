"""Messages for errors in the wedge."""

WORDS = {
    "bent_plate": 'a plate has no bend: remove this key, or set form to "flange"',
    "curved_flange": 'a bent flange cannot have a run-out: remove this key, or set form to "plate"',
    "needs_lift": "a run-out uses part of the lift: give wedge.lift too",
    "run_out_over_lift": "{radius:g} leaves no straight face: make it less than lift {lift:g}",
    "off_face": "{landing:g} is beyond the end of the face: make it less than face_length "
    "{length:g}",
    "short_slot": "{length:g} is too short to form a strip: make it at least {least:g}, twice "
    "slot_width",
}
