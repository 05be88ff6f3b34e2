// The animation's position, as a fraction of its loop. It emits "moved".

import { byId, fill, icon } from "./dom.js";

export const player = Object.assign(new EventTarget(), { share: 0, seconds: 10, isTouched: false });

let frame;

export function seek(share) {
  player.share = share;
  byId("instant").value = share;
  byId("instant").style.setProperty("--share", `${100 * share}%`);
  player.dispatchEvent(new Event("moved"));
}

export function setPlaying(isPlaying) {
  cancelAnimationFrame(frame);
  frame = undefined;
  fill(byId("play"), icon(isPlaying ? "pause" : "play"));
  byId("play").setAttribute("aria-label", isPlaying ? "Pause" : "Play");
  if (!isPlaying) return;
  let last;
  const advance = (now) => {
    seek((player.share + (now - (last ?? now)) / 1000 / player.seconds) % 1);
    last = now;
    frame = requestAnimationFrame(advance);
  };
  frame = requestAnimationFrame(advance);
}

/** Pause at a position that the user chose, and keep it when the design changes. */
export function scrub(share) {
  player.isTouched = true;
  setPlaying(false);
  seek(share);
}

byId("play").addEventListener("click", () => {
  player.isTouched = true;
  setPlaying(frame === undefined);
});
byId("instant").addEventListener("input", ({ target }) => scrub(Number(target.value)));
setPlaying(false);
