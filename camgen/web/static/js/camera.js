// A pane's view: its centre in mm, and its scale in pixels per mm.

export class Camera {
  x = 0;
  y = 0;
  scale = 1;
  width = 1;
  height = 1;

  /** Fit the window, leaving a square of `corner` pixels free at the top right. */
  fit([left, bottom, right, top], corner) {
    const rooms = [
      [this.width - corner, this.height],
      [this.width, this.height - corner],
    ];
    const scaleIn = ([width, height]) => Math.min(width / (right - left), height / (top - bottom));
    const [width, height] = scaleIn(rooms[0]) >= scaleIn(rooms[1]) ? rooms[0] : rooms[1];
    this.scale = Math.max(scaleIn([width, height]), 1e-3);
    // Centre the window in the pane, as far as the free corner allows.
    const beyond = (size, room, used) =>
      Math.max((size + used * this.scale) / 2 - room, 0) / this.scale;
    this.x = (left + right) / 2 + beyond(this.width, width, right - left);
    this.y = (bottom + top) / 2 + beyond(this.height, height, top - bottom);
  }

  toPixels([x, y]) {
    return [
      this.width / 2 + (x - this.x) * this.scale,
      this.height / 2 - (y - this.y) * this.scale,
    ];
  }

  toMillimetres([x, y]) {
    return [
      this.x + (x - this.width / 2) / this.scale,
      this.y - (y - this.height / 2) / this.scale,
    ];
  }

  /** Pan so that the point `at` appears at the given pixel position. */
  hold(at, pixels) {
    const [x, y] = this.toMillimetres(pixels);
    this.x += at[0] - x;
    this.y += at[1] - y;
  }

  zoom(factor, pixels) {
    const at = this.toMillimetres(pixels);
    this.scale = Math.min(Math.max(this.scale * factor, 0.01), 5000);
    this.hold(at, pixels);
  }

  get transform() {
    return `translate(${this.toPixels([0, 0])}) scale(${this.scale} ${-this.scale})`;
  }
}
