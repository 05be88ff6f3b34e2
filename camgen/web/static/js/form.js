// The form: the main values first, and then every table, collapsed.

import { button, byId, html, reconcile } from "./dom.js";
import { field } from "./field.js";
import { faults, preview } from "./preview.js";
import { edit, session } from "./session.js";

const isWithin = (key, holder) => key === holder || key.startsWith(`${holder}.`);

function withFaults(group) {
  const entries = group.entries.map((entry) => ({
    ...entry,
    faults: faults()
      .filter((fault) => isWithin(fault.key, entry.key) || isItemOf(entry.key, fault.key))
      .map((fault) => fault.words),
  }));
  return { ...group, entries };
}

const isItemOf = (key, list) => key.replace(/\.\d+$/, "") === list;

function mainGroup({ title }) {
  const fields = html("div");
  const section = html("section", {}, html("h2", {}, title), fields);
  section.update = ({ entries }) => reconcile(fields, entries, (entry) => entry.key, field);
  return section;
}

function foldedGroup({ key, title }) {
  const fields = html("div");
  const tally = html("span", { class: "tally" });
  const remove = button("Remove this table", () => edit({ values: { [key]: null } }));
  const fold = html("details", {}, html("summary", {}, title, tally), fields, remove);
  let latest;
  const showFields = () => {
    if (fold.open) reconcile(fields, latest.entries, (entry) => entry.key, field);
  };
  fold.addEventListener("toggle", showFields);
  fold.update = (group) => {
    const assumed = group.entries.filter((entry) => entry.is_assumed).length;
    latest = group;
    tally.textContent = assumed ? `${assumed} assumed` : "";
    remove.hidden = !group.is_removable;
    fold.classList.toggle(
      "faulty",
      group.entries.some((entry) => entry.faults.length),
    );
    showFields();
  };
  return fold;
}

function show() {
  const sought = byId("find").value.trim().toLowerCase();
  const isSought = (entry) => `${entry.key} ${entry.meaning}`.toLowerCase().includes(sought);
  const groups = session.groups
    .map((group) => withFaults({ ...group, entries: group.entries.filter(isSought) }))
    .filter((group) => group.entries.length);
  reconcile(byId("main-values"), session.main.map(withFaults), (group) => group.key, mainGroup);
  reconcile(byId("all-values"), groups, (group) => group.key, foldedGroup);
}

/** Return a function that focuses the key's field, or undefined if there is no such field. */
export function focuserFor(key) {
  const entryIn = (group) => group.entries.find((entry) => isWithin(key, entry.key));
  const group = [...session.main, ...session.groups].find(entryIn);
  if (!group) return undefined;
  return () => {
    byId("find").value = "";
    show();
    for (const fold of byId("all-values").children) fold.open ||= fold.itemKey === group.key;
    show();
    const rows = [...byId("values").querySelectorAll(".field")];
    rows
      .find((row) => row.dataset.key === entryIn(group).key)
      .querySelector("input, select")
      .focus();
  };
}

byId("find").addEventListener("input", ({ target }) => {
  show();
  for (const fold of byId("all-values").children) fold.open = target.value.trim().length > 1;
});
session.addEventListener("opened", () => {
  byId("find").value = "";
  for (const id of ["main-values", "all-values"]) byId(id).replaceChildren();
});
session.addEventListener("described", show);
preview.addEventListener("faults", show);
