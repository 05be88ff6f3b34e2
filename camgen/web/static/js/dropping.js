// Handle files dropped on the page: open a design, and trace anything else.

import { ask, inWords } from "./api.js";
import { byId } from "./dom.js";
import { notify } from "./notice.js";
import { addressOf, isFile } from "./session.js";
import { offerTrace } from "./tracing.js";

/** The largest file whose Base64 encoding fits the server's request limit. */
const MAX_MB = 12;

const inBase64 = (file) =>
  new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result.split("base64,")[1] ?? "");
    reader.onerror = reject;
    reader.readAsDataURL(file);
  });

async function receive(file) {
  if (!file) return;
  if (file.size > MAX_MB * 1e6)
    return notify(`${file.name} is over ${MAX_MB} MB: use camgen trace.`);
  let dropped;
  try {
    dropped = { file: file.name, content: await inBase64(file) };
  } catch {
    return notify(`${file.name} cannot be read: is it a folder?`);
  }
  if (isFile(file.name)) await openDropped(dropped);
  else await offerTrace(dropped, openDropped);
}

async function openDropped(design) {
  const { name, faults } = await ask("take", design);
  if (name) location.hash = addressOf(name);
  else notify(inWords(faults));
}

byId("choose").addEventListener("change", async ({ target }) => {
  await receive(target.files[0]);
  target.value = "";
});
for (const type of ["dragover", "dragleave", "drop"]) {
  window.addEventListener(type, (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.toggle("dropping", type === "dragover");
    if (type === "drop" && !document.querySelector("dialog[open]"))
      receive(event.dataTransfer.files[0]);
  });
}
