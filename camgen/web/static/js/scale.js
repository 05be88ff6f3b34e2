// Round numbers for axes, and SVG paths from the server's flat lists.

/** Return the smallest of 1, 2 or 5 times a power of ten that is at least `rough`. */
export function roundStep(rough) {
  const power = 10 ** Math.floor(Math.log10(rough));
  return power * [1, 2, 5, 10].find((factor) => factor * power >= rough * (1 - 1e-9));
}

/** Return each multiple of `step` from `low` to `high`. */
export function ticks(low, high, step) {
  const first = Math.ceil(low / step - 1e-9);
  const length = Math.floor(high / step + 1e-9) - first + 1;
  return Array.from({ length }, (_, index) => +((first + index) * step).toPrecision(10));
}

export const tickText = (value) => String(value).replace("-", "−");

/** Return the SVG path through `[x, y, x, y, …]`, with a gap wherever a number is null. */
export function pathOf(points) {
  let path = "";
  let pen = "M";
  for (let index = 0; index < points.length; index += 2) {
    const isThere = points[index] !== null && points[index + 1] !== null;
    if (isThere) path += `${pen}${points[index]} ${points[index + 1]}`;
    pen = isThere ? "L" : "M";
  }
  return path;
}

/** Return the index of the item at the given fraction of a loop. */
export const indexAt = (share, count) => Math.min(Math.floor(share * count + 1e-9), count - 1);
