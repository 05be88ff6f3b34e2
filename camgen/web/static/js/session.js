// The open design: its text, its form, and the edits that are pending on the server.
//
// Edits are sent one at a time, each based on the result of the last, so they stay in order. The
// response to an edit continues with its preview steps, and is aborted when the next edit is sent.
//
// Events: "opened" for a new design, "editing" when an edit is made, "edited" and "changed" when
// it is confirmed, "described" when the form arrives, and "step" for each step of the preview.

import { ask, inWords, run } from "./api.js";
import { recall, rememberOnLeaving } from "./memory.js";
import { notify } from "./notice.js";

const MAX_UNDO_STEPS = 100;
/** After a pause this long in the edits, a slow picture is abandoned and the form is fetched. */
const PAUSE_MS = 150;

export const session = Object.assign(new EventTarget(), {
  document: null,
  main: [],
  groups: [],
  faults: [],
  past: [],
  future: [],
});

/** The unconfirmed edits. The first may already have been `sent`. */
const waiting = [];
let sent;
let request = new AbortController();
let awaitsPicture = false;
let pause;
let lastGesture;

/** Return an id for a series of edits that is undone as one, such as a drag. */
export const newGesture = () => Math.random();

export const isFile = (name) => /\.toml$/i.test(name);

/** Return the page's address for the named document. */
export const addressOf = (name) => `#design=${encodeURIComponent(name)}`;

export const isSettled = () => waiting.length === 0;

export async function settled() {
  while (!isSettled()) {
    await new Promise((resolve) => session.addEventListener("edited", resolve, { once: true }));
  }
}

/** Return whether the Text tab is up to date, which it is if all pending edits were typed there. */
export const isTextWhole = () => waiting.every((change) => change.gesture && "text" in change);

/** Commit the field that is being typed in, and wait for all edits. */
export async function committed() {
  const focused = document.activeElement;
  focused.blur();
  focused.focus();
  await settled();
}

/** Return the response to a request, or undefined if another design has been opened meanwhile. */
export async function askAboutOpen(what, request) {
  const { name } = session.document;
  const answer = await ask(what, request);
  if (session.document.name === name) return answer;
  if (answer.faults?.length) notify(`${name}: ${inWords(answer.faults)}`);
  return undefined;
}

export const entryOf = (key) =>
  [...session.main, ...session.groups]
    .flatMap((group) => group.entries)
    .find((entry) => entry.key === key);

/** Return the label of the key's field, or the key itself if the form has no such field. */
export function labelOf(key) {
  const entry = entryOf(key);
  const table = session.groups.find((group) => group.entries.includes(entry));
  return table ? `${table.title} › ${entry.label}` : (entry?.label ?? key);
}

/** Open a file, a template or a draft, and return whether that succeeded. */
export async function open(name) {
  await committed();
  const answer = await ask("open", { name });
  await committed();
  if (!answer.document) {
    notify(inWords(answer.faults));
    return false;
  }
  const kept = session.document ? null : recall("session");
  const isResumed =
    kept?.name === name && (kept.text === answer.document.text || kept.waiting.length > 0);
  Object.assign(session, { past: [], future: [] }, isResumed && kept.history);
  lastGesture = undefined;
  awaitsPicture = false;
  // The first unconfirmed edit may already be applied, so replay them all from the earlier text.
  if (isResumed) answer.document.text = kept.text;
  take(answer, "opened");
  for (const change of isResumed && kept.waiting.length ? kept.waiting : [{}]) edit(change);
  return true;
}

/** Queue a change: `{fields}` as typed, `{values}` as plain data, or a whole `{text}`. */
export function edit(change) {
  const last = waiting.at(-1);
  if (change.gesture && change.gesture === last?.gesture && last !== sent) waiting.pop();
  waiting.push(change);
  proceed();
  session.dispatchEvent(new Event("editing"));
}

export const undo = () => edit({ from: "past", to: "future" });
export const redo = () => edit({ from: "future", to: "past" });

export async function revert() {
  const { name } = session.document;
  const { document, faults } = (await askAboutOpen("open", { name, with_draft: false })) ?? {};
  if (document) edit({ text: document.text, original: document.original });
  else if (faults) notify(inWords(faults));
}

/** Update the session from the server's description of the document. */
function take({ document, main, groups, faults, notice }, ...events) {
  // Unreadable text has no form, so the previous form stays visible.
  const hasForm = groups.length > 0 || events.includes("opened");
  Object.assign(session, { document, faults }, hasForm && { main, groups });
  if (notice) notify(notice);
  for (const type of [...events, "changed", ...(hasForm ? ["described"] : [])]) {
    session.dispatchEvent(new Event(type));
  }
}

/** Send the next edit once the previous picture has arrived or timed out. */
function proceed() {
  if (sent || isSettled()) return;
  clearTimeout(pause);
  if (awaitsPicture) pause = setTimeout(send, PAUSE_MS);
  else send();
}

function send() {
  const [change] = waiting;
  const { fields, values, gesture, from, name, text, original } = change;
  const before = session.document;
  const document = {
    name: name ?? before.name,
    text: (from ? session[from].at(-1) : text) ?? before.text,
    original: original ?? before.original,
  };
  sent = change;
  request.abort();
  request = new AbortController();
  run("edit", { document, fields, values, with_form: !gesture }, request.signal, (answer) => {
    awaitsPicture = answer.step === "edited" && !answer.faults.length;
    // A rejected request has no "edited" step, and changes nothing.
    if (sent === change) accept(answer.step === "edited" ? answer : { ...session });
    // Send the next request first, so that the server works while this picture is drawn.
    proceed();
    session.dispatchEvent(new CustomEvent("step", { detail: answer }));
  });
}

function accept(answer) {
  const { gesture, from, to } = waiting.shift();
  const before = session.document;
  sent = undefined;
  if (from && session[from].length) {
    session[from].pop();
    session[to].push(before.text);
    lastGesture = undefined;
  } else if (answer.document.text !== before.text) {
    if (!gesture || gesture !== lastGesture) session.past.push(before.text);
    Object.assign(session, { past: session.past.slice(-MAX_UNDO_STEPS), future: [] });
    lastGesture = gesture;
  }
  if (gesture) pause = setTimeout(describe, PAUSE_MS);
  take(answer, "edited");
}

/** Fetch the form, which is omitted from the responses during a gesture. */
async function describe() {
  const { document } = session;
  const answer = await ask("describe", { document });
  if (answer.document && isSettled() && session.document === document) take(answer);
}

rememberOnLeaving("session", () => {
  const { document, past, future } = session;
  return (
    document && { name: document.name, text: document.text, history: { past, future }, waiting }
  );
});
