"""Messages for errors in the linkage."""

WORDS = {
    "open_cycle": "back, dwell and forward add up to {total:g}°, not 360°: change them, for "
    "example to back = forward = {stroke:g}",
    "one_link": "crank and coupler must be given together: give both to analyse a linkage, or "
    "neither to have them calculated",
    "stop_without_links": "this key applies only to an existing linkage: remove it, or add crank "
    "and coupler",
    "pivot_on_shaft": "the pivot is on the main shaft: move it away from (0, 0)",
    "search_with_links": "a search range cannot be combined with crank and coupler: remove the "
    "range, or both of those keys",
    "backward_range": "the range is reversed: give [{low:g}, {high:g}]",
}
