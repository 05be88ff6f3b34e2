// The header's tools for the document: its name, undo and saving.

import { inWords } from "./api.js";
import { byId, write } from "./dom.js";
import {
  addressOf,
  askAboutOpen,
  committed,
  edit,
  isFile,
  redo,
  revert,
  session,
  undo,
} from "./session.js";

const dialog = byId("saving");
const form = dialog.querySelector("form");

/** Save under the given name. If that fails, show the dialog with the reason. */
async function saveAs(typed, mayReplace) {
  const name = isFile(typed) ? typed : `${typed}.toml`;
  await committed();
  const request = { document: session.document, name, may_replace: mayReplace };
  const answer = await askAboutOpen("save", request);
  if (!answer) return dialog.close();
  if (answer.faults) return askForName(name, answer.faults);
  dialog.close();
  history.replaceState(null, "", addressOf(name));
  edit({ name, original: answer.original });
}

function askForName(name, faults = []) {
  form.elements.file.value = name;
  form.elements.replace.hidden = faults[0]?.kind !== "file_differs";
  form.querySelector(".fault").textContent = inWords(faults);
  if (!dialog.open) dialog.showModal();
}

function save() {
  const { name } = session.document;
  if (isFile(name)) saveAs(name, false);
  else askForName(`${name}.toml`);
}

session.addEventListener("changed", () => {
  const { name, text, original } = session.document;
  const untouched = isFile(name) ? "Saved" : "Template";
  write(document.querySelector("title"), `${name} – camgen`);
  write(byId("title"), name);
  write(byId("saved"), text === original ? untouched : "Not saved");
  byId("saved").classList.toggle("edited", text !== original);
  byId("undo").disabled = !session.past.length;
  byId("redo").disabled = !session.future.length;
  byId("revert").disabled = text === original || !original;
});

const saveUnderAnotherName = () => askForName(session.document.name);
for (const [id, action] of Object.entries({
  undo,
  redo,
  revert,
  save,
  "save-as": saveUnderAnotherName,
})) {
  byId(id).addEventListener("click", action);
}
form.addEventListener("submit", (event) => {
  event.preventDefault();
  saveAs(form.elements.file.value.trim(), false);
});
form.elements.file.addEventListener("input", () => {
  form.elements.replace.hidden = true;
});
form.elements.replace.addEventListener("click", () => saveAs(form.elements.file.value, true));
form.elements.cancel.addEventListener("click", () => dialog.close());
window.addEventListener("keydown", (event) => {
  const isFree = !byId("bench").hidden && !document.querySelector("dialog[open]");
  if (!(isFree && (event.ctrlKey || event.metaKey)) || event.altKey) return;
  // Fall back to the key's position, so that shortcuts work on a Cyrillic keyboard.
  const letter = /^[a-z]$/i.test(event.key)
    ? event.key.toLowerCase()
    : event.code.slice(3).toLowerCase();
  const isTyping = event.target.matches("[data-typing], [type=search]");
  const action = { s: save, ...(!isTyping && { z: event.shiftKey ? redo : undo, y: redo }) }[
    letter
  ];
  if (!action) return;
  event.preventDefault();
  action();
});
