// The verdict, the faults in the input, and the checks with their fixes.

import { button, byId, fill, html, icon } from "./dom.js";
import { focuserFor } from "./form.js";
import { faults, isCurrent, preview } from "./preview.js";
import { edit, entryOf, labelOf } from "./session.js";

const MAX_NAMED = 3;
const ICONS = { pass: "pass", fail: "fail", unusable: "fail" };
/** How long "Passed" stays visible while the last checks run, so that it does not flicker. */
const HOLD_MS = 200;

const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;
const withStatus = (status) => preview.checks.filter((check) => check.status === status);

/** Return a button that applies a fix and lists its changes. */
export function fixButton({ values, breaks, mends_others }) {
  const changes = Object.entries(values).map(([key, value]) => {
    const unit = typeof value === "number" ? (entryOf(key)?.unit ?? "") : "";
    const text = typeof value === "object" ? JSON.stringify(value) : value;
    const shown = `${text}${unit.replace(/^(?!°)(?=.)/, " ")}`;
    return html("span", { title: key }, `Set ${labelOf(key)} to `, html("b", {}, shown));
  });
  const apply = () => {
    if (!isCurrent("fixes")) return;
    edit({ values });
    byId("verdict").focus();
  };
  return html(
    "button",
    { type: "button", class: "fix", onclick: apply },
    changes.slice(0, MAX_NAMED),
    changes.length > MAX_NAMED && html("span", {}, `and ${changes.length - MAX_NAMED} more`),
    breaks.length > 0 && html("small", { class: "cost" }, `This check then fails: ${breaks[0]}`),
    mends_others && html("small", {}, "Every check then passes"),
  );
}

export const finding = (check) =>
  html(
    "li",
    { class: `finding ${check.status}`, "data-check": check.id },
    html("h3", { title: check.id }, check.title),
    html("p", {}, check.message),
    check.fixes.map(fixButton),
  );

const pass = ({ id, title, figures: [value, limit] }) =>
  html(
    "li",
    { "data-check": id, title: id },
    html("span", {}, title),
    value && html("b", {}, value, html("small", {}, limit)),
  );

function showFold(id, heading, rows) {
  byId(id).hidden = !rows.length;
  byId(id).firstElementChild.textContent = heading;
  fill(byId(id).lastElementChild, rows);
}

function showChecks() {
  const [failures, notes, passes] = ["fail", "note", "pass"].map(withStatus);
  fill(byId("failures"), failures.map(finding));
  // The other lists wait for all the checks, so that they do not jump while a slider moves.
  if (!preview.hasAllChecks && preview.picture) return;
  showFold("notes", counted(notes.length, "note"), notes.map(finding));
  showFold("passes", `${counted(passes.length, "check")} passed`, passes.map(pass));
}

function verdict() {
  const failed = withStatus("fail").length;
  const failing = `${counted(failed, "check")} fail${failed === 1 ? "s" : ""}`;
  const total = counted(preview.checks.length, "check");
  if (faults().length) return ["unusable", "Invalid input", "Correct it to continue"];
  if (failed) return ["fail", failing, "Manufacturing files will not be written"];
  if (!preview.checks.length) return ["", "Checking", "This takes a moment"];
  if (!preview.hasAllChecks) return ["partial", "Passing so far", "Checking that it can be made"];
  return ["pass", "Passed", `${total} · ${counted(preview.assumed, "assumed value")} in use`];
}

let shownVerdict;
let hold;

function showState() {
  byId("results").setAttribute("aria-busy", !isCurrent("checks"));
  byId("failures").setAttribute("aria-busy", !isCurrent("fixes"));
  const isBrief = verdict()[0] === "partial" && byId("verdict").dataset.status === "pass";
  if (isBrief) hold ??= setTimeout(showVerdict, HOLD_MS);
  else showVerdict();
}

function showVerdict() {
  const [status, heading, detail] = verdict();
  const state = JSON.stringify([status, heading, detail, faults()]);
  hold = clearTimeout(hold);
  // A screen reader announces the verdict each time it is written.
  if (state === shownVerdict) return;
  shownVerdict = state;
  byId("verdict").dataset.status = status;
  fill(
    byId("verdict"),
    icon(ICONS[status] ?? "waiting"),
    html("p", {}, html("strong", {}, heading), html("span", {}, detail)),
  );
  fill(byId("faults"), faults().map(faultItem));
}

function faultItem({ key, words }) {
  const show = key && focuserFor(key);
  const inText = button("Show the text", () => byId("tab-text").click());
  return html(
    "li",
    { class: "finding fail", "data-fault": key },
    key && html("h3", { title: key }, labelOf(key)),
    html("p", {}, words),
    show ? button("Show the field", () => focuserFor(key)?.()) : inText,
  );
}

for (const step of ["picture", "checks", "fixes"]) preview.addEventListener(step, showChecks);
preview.addEventListener("state", showState);
byId("skip").addEventListener("click", () => byId("verdict").focus());
