// The dialog that traces a scan or a DXF, and lists its guesses before the design is opened.

import { ask, inWords, run } from "./api.js";
import { byId, fill, html } from "./dom.js";

const dialog = byId("tracing");
const form = dialog.querySelector("form");
const submit = form.querySelector("[type=submit]");
let request = new AbortController();

/** Ask how to read the dropped file. `onAccept` receives the design as a dropped file. */
export async function offerTrace(dropped, onAccept) {
  const { files, templates } = await ask("start", {});
  const cams = templates
    .filter((template) => template.subject === "cam")
    .map((template) => template.name);
  const designs = [...files, ...cams].map((name) => new Option(name));
  form.reset();
  form.elements.like.replaceChildren(new Option("KO-2 (default)", ""), ...designs);
  byId("tracing-title").textContent = `Trace ${dropped.file}`;
  form.onsubmit = (event) => {
    event.preventDefault();
    trace(dropped, onAccept);
  };
  show({});
  dialog.showModal();
}

function trace(dropped, onAccept) {
  const given = [...new FormData(form)];
  // A design's keys have a dot, and the command's options have none.
  const [values, options] = [true, false].map((isKey) =>
    Object.fromEntries(given.filter(([name]) => name.includes(".") === isKey)),
  );
  request = new AbortController();
  show({ isWorking: true });
  run("trace", { ...dropped, options, values }, request.signal, (answer) => {
    show(answer);
    if (!answer.design) return;
    form.elements.accept.focus();
    form.elements.accept.onclick = () => {
      dialog.close();
      onAccept(answer.design);
    };
  });
}

function show({ isWorking = false, faults = [], design, fit, notes = [] }) {
  form.querySelector("progress").hidden = !isWorking;
  form.querySelector(".fault").textContent = inWords(faults);
  form.elements.accept.hidden = !design;
  Object.assign(submit, { disabled: isWorking, hidden: Boolean(design) });
  fill(
    byId("traced"),
    fit && html("p", { class: "finding hint" }, fit),
    notes.map((note) => html("p", { class: "finding note" }, note)),
  );
}

// Changing an option invalidates the trace.
form.addEventListener("input", () => {
  request.abort();
  show({});
});
form.elements.cancel.addEventListener("click", () => dialog.close());
dialog.addEventListener("close", () => request.abort());
