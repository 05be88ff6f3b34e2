// The tabs of the main view, and its busy indicator.

import { ARROWS, byId, write } from "./dom.js";
import { setPlaying } from "./player.js";
import { isAwaited, isCurrent, preview } from "./preview.js";
import { session } from "./session.js";

const WORK = { picture: "Working", figures: "Working", checks: "Checking", fixes: "Trying fixes" };
const tabs = [...byId("tabs").children];

function select(chosen) {
  for (const tab of tabs) {
    tab.setAttribute("aria-selected", tab === chosen);
    tab.tabIndex = tab === chosen ? 0 : -1;
    byId(tab.getAttribute("aria-controls")).hidden = tab !== chosen;
  }
  byId("stage").dataset.tab = chosen.getAttribute("aria-controls");
  setPlaying(false);
}

tabs.forEach((tab, index) => {
  tab.addEventListener("click", () => select(tab));
  tab.addEventListener("keydown", ({ key }) => {
    if (!ARROWS[key]?.[0]) return;
    const next = tabs.at((index + ARROWS[key][0]) % tabs.length);
    select(next);
    next.focus();
  });
});
session.addEventListener("opened", () => select(tabs[0]));
preview.addEventListener("state", () => {
  const work = WORK[Object.keys(WORK).find(isAwaited)];
  byId("working").classList.toggle("busy", Boolean(work) && preview.isSlow);
  if (work && preview.isSlow) write(byId("working"), work);
  byId("bench").classList.toggle("lagging", preview.isSlow && !isCurrent("picture"));
});
