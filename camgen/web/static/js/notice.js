// The notice bar, for messages that do not belong to a field or a check.

import { button, byId, fill, html } from "./dom.js";

let shown = "";

export function notify(text) {
  if (text === shown) return;
  shown = text;
  const dismiss = button("Dismiss", () => withdraw(text));
  fill(byId("notice"), html("span", {}, text), dismiss);
  byId("notice").hidden = false;
}

export function withdraw(text = shown) {
  if (text !== shown) return;
  shown = "";
  byId("notice").hidden = true;
}
