"""Messages for errors and notes about tracing a cam, and for errors in a traced design."""

WORDS = {
    "nothing_traced": "the traced law needs segments with curves: run `camgen trace`, or choose "
    "another law",
    "no_curve": "a traced segment needs a curve: choose another law for this segment",
    "level_curve": "the curve starts and ends at the same height: remove it, because a dwell has "
    "no curve",
    "broken_curve": "this row has the same x as the previous row, but another height or slope: "
    "start a new segment at a corner",
    "backward_curve": "this row must be at least {least:g} mm after the previous row, at x = {x:g}",
    "turning_curve": "y = {y:g} is outside the curve's end heights, {low:g} and {high:g}: start a "
    "new segment at a turning point",
    "slopes_astray": "the slope from the previous row is {mean:.3g}, which is far from the slopes "
    "given in both rows: correct the value, or trace again",
    "unknown_side": "{typed!r} is not a side: use upper (material above the face), lower, or both "
    "(two faces in one file)",
    "not_for_file": "this option applies only to {kind}, which {path} is not: remove it",
    "log_without_probe": "{path} is a probe log, which records the centres of the ball: give the "
    "ball diameter",
    "few_to_trace": "{path} has only {count} points on a face: measure at least {least}, ideally "
    "one every 0.1 mm",
    "odd_size": "the face in {path} would be {width:.4g} mm long and {height:.4g} mm high, which "
    "is implausible for a cam: check --units and --axes",
    "no_graph": "the points in {path} double back, so they are not a single face along X: use "
    "--side both for two faces, or --axes or --turn to reorient the cam",
    "one_face_only": "{path} has only one face: use upper or lower, and give any second face's "
    "file with --other",
    "large_dxf": "{path} exceeds {megabytes} MB or {most} edges: save only the cam in the file",
    "broken_dxf": "{path} cannot be read as a DXF ({cause}): save it again, as R12 or later",
    "no_face_drawn": "{path} has no line, arc, polyline or spline that could be a face along X: "
    "draw it in model space, or use --turn 90 if it is vertical",
    "face_on_other_side": "in {path}, the working edge for the {side} side is straight, but the "
    "opposite edge is not: use --side {other}",
    "no_such_outline": "there is no face {number}: give 1 to {count}",
    "too_rough": "too few of the points lie on a smooth face: check --probe and --units",
    "too_wavy": "with {noise:.2g} mm of noise, the face is too wavy to be a track: give a larger "
    "value, and check --probe",
    "no_whole_period": "the two ends of the face do not match, so it cannot repeat: remove this "
    "key, or level the scan with --turn",
    "no_room": "the faces are {room:.3f} mm apart on a dwell, which does not match a butt "
    "{height:g} mm high plus its clearance: give either the correct height or cam.clearance, and "
    "check --probe",
    "travel_assumed": "the butts are assumed to travel toward +X, and a quiet cam works in only "
    'one direction. If they travel toward -X, set it to "ccw"',
    "needle_assumed": "the KO-2 needle is assumed. For another needle, name a design that has it, "
    "or give its keys with --set",
    "no_ball_allowed_for": "the points are assumed to lie on the face. If they are ball centres, "
    "give the ball diameter",
    "dxf_without_unit": "the DXF states no unit. It is read in {taken}, which makes the face "
    "{length:.4g} mm long",
    "dxf_unit_trusted": "the DXF header states {taken}, which makes the face {length:.4g} mm long",
    "dxf_unit_denied": "the DXF header states {stated}, which would make the face {otherwise:.4g} "
    "mm long. It is read in {taken} instead, which makes it {length:.4g} mm long",
    "several_faces": "the DXF has {count} faces, and the first is used. {all}",
    "groove_wall": "the loop is treated as a groove, and its wall as a separate cam. The "
    "surrounding block is not copied",
    "turned_by_edge": "the face was rotated by {angle:.3f}° to align its longest edge with an "
    "axis. Use 0 to prevent this",
    "turned_by_ends": "the face was rotated by {angle:.3f}° to bring its ends to the same height. "
    "Use 0 to prevent this",
    "turned_by_dwell": "the face was rotated by {angle:.3f}° to level an apparent dwell. Use 0 to "
    "prevent this",
    "taken_as_period": "the two ends of the face match, so it is treated as a whole track of "
    '{length:.3f} mm. For a single cam, set it to "pieces"',
    "taken_as_piece": "the face is treated as a single cam, which the needle passes once. camgen "
    "generated the track beyond its ends",
    "taken_as_law": "a known law matches the points within their noise, so the copy uses it: "
    "{laws}. Give {noise:.2g} to fit a free curve instead",
    "lead_added": "a lead-in was added before the traced face: adjust its lead_in if needed",
    "leads_both_ways": "the cam has a lead-in at each end, so the butts are assumed to travel "
    "both ways",
    "feeds_left_out": "this key is omitted, because the generated track does not fit into one feed",
    "corners_kept": "the path has corners, which are kept and accepted in the copy",
    "held_to_angle": "the steepest angle is {angle:g}° within the accuracy of the points, so the "
    "fit is limited to that angle",
    "gap_bridged": "no points cover {length:.2f} mm of the path from x = {start:.2f} in the file, "
    "so the fit interpolates: probe there, with a smaller ball if the face is concave",
    "poor_fit": "a point lies {worst:.3f} mm from the traced face: look for a chip or a burr, and "
    "check --probe and the butt's size",
    "frame_moved": "the design's coordinates are those of the file, shifted by {x:.3f} in X and "
    "{y:.3f} in Y",
    "faces_apart": "the two faces barely overlap in X, so the clearance cannot be measured: give "
    "its value",
    "play_measured": "for a butt {height:g} mm high, the two faces give a clearance of {play:g} "
    "mm and a butt thickness of {thickness:g} mm. A higher butt has correspondingly less clearance",
    "body_squared": "the back and ends of the outline do not form a rectangle. The design uses a "
    "rectangle as long as the face ({length:.3f} mm), whereas the outline is {whole:.3f} mm long",
    "open_outline": "the face is not part of a closed outline, so camgen chooses the body and "
    "holes. To copy them from the DXF, join its lines, which end at {first} and {last} mm",
    "lines_branch": "the lines branch or change layer at {at} mm, and the straightest line is "
    "followed. If that line is not an edge of the cam, delete it",
    "poor_pair": "a point lies {worst:.3f} mm from its traced face, so the two faces do not share "
    "one path with constant clearance. For exact copies, trace each side separately",
    "openings_left_out": "{count} openings are omitted, because the design cannot describe them "
    "as round holes or slots",
    "holes_guessed": "the hole types were guessed from their diameters ({kinds}): check `holes`",
}
