// Routing: "#design=NAME" opens a design, and any other address shows the start page.

import { byId, icon } from "./dom.js";
import { withdraw } from "./notice.js";
import { addressOf, open, settled } from "./session.js";
import { showStart } from "./start.js";
import "./checks.js";
import "./dropping.js";
import "./figures.js";
import "./files.js";
import "./motion.js";
import "./saving.js";
import "./solids.js";
import "./source.js";
import "./tabs.js";

function show(isEditing) {
  byId("start").hidden = isEditing;
  byId("bench").hidden = !isEditing;
  document.body.classList.toggle("is-editing", isEditing);
  if (!isEditing) document.title = "camgen";
}

async function route() {
  const name = new URLSearchParams(location.hash.slice(1)).get("design");
  withdraw();
  if (name && (await open(name))) return show(true);
  await settled();
  const first = await showStart();
  if (first && !location.hash) location.replace(addressOf(first));
  else show(false);
}

for (const element of document.querySelectorAll("[data-icon]"))
  element.prepend(icon(element.dataset.icon));
// Addresses are handled in order, so that the latest one is shown.
let routing = route();
window.addEventListener("hashchange", () => {
  routing = routing.then(route);
});
