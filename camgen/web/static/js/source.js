// The Text tab, which edits the design file directly.

import { byId } from "./dom.js";
import { edit, isSettled, isTextWhole, newGesture, session } from "./session.js";

/** A longer pause in typing starts a new undo step. */
const PAUSE_MS = 1000;

const source = byId("source");
let gesture;
let typedAt = -Infinity;

source.addEventListener("input", ({ timeStamp }) => {
  if (timeStamp - typedAt > PAUSE_MS) gesture = newGesture();
  typedAt = timeStamp;
  edit({ text: source.value, gesture });
});
session.addEventListener("changed", () => {
  if (isSettled() && source.value !== session.document.text) source.value = session.document.text;
});

// Typing sends the whole text, which would overwrite any other pending edit.
for (const type of ["editing", "changed"]) {
  session.addEventListener(type, () => {
    source.readOnly = !isTextWhole();
  });
}
