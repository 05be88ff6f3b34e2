// One field of the form: its label, input or menu, slider and error message.

import { html } from "./dom.js";
import { edit, isSettled, newGesture } from "./session.js";

const YES_NO = { true: "yes", false: "no" };
let serial = 0;

export function field(first) {
  const { key, words } = first;
  const id = `field-${serial++}`;
  const set = (text, gesture) => edit({ fields: { [key]: text }, gesture });
  const box = words.length ? html("select", { id }) : html("input", { id, autocomplete: "off" });
  const slider = first.slider && sliderFor(first, box, set);
  const assumed = html(
    "span",
    { class: "assumed", title: "This default is neither published nor measured" },
    "assumed",
  );
  const fault = html("p", { class: "fault", id: `${id}-fault` });
  const isLong = !words.length && !first.bounds && !first.slider;
  const row = html(
    "div",
    { class: `field${isLong ? " long" : ""}`, "data-key": key },
    html("label", { for: id, title: `${key}\n${first.meaning}` }, first.label, assumed),
    html("span", { class: "box" }, box, first.unit && html("span", { class: "unit" }, first.unit)),
    slider,
    html("p", { class: "help" }, html("code", {}, key), ` ${first.meaning} `, rangeOf(first)),
    fault,
  );
  box.spellcheck = false;
  box.setAttribute("aria-describedby", fault.id);
  for (const type of ["input", "change", "blur"]) {
    box.addEventListener(type, () => box.toggleAttribute("data-typing", type === "input"));
  }
  box.addEventListener("change", () => set(box.value));
  row.update = (entry) => {
    assumed.hidden = !entry.is_assumed;
    fault.textContent = entry.faults.join(" ");
    box.setAttribute("aria-invalid", entry.faults.length > 0);
    // The response to an earlier edit must not overwrite the user's newer input.
    if (box.hasAttribute("data-typing") || !isSettled()) return;
    if (words.length) offer(box, entry);
    else box.placeholder = brief(entry.otherwise) || "auto";
    box.value = entry.given;
    box.style.setProperty("--letters", entry.given.length);
    slider?.update(entry);
  };
  return row;
}

const brief = (text) =>
  /^-?\d+\.\d{7,}$/.test(text) ? String(+Number(text).toPrecision(6)) : text;

const rangeOf = (entry) => !entry.words.length && html("span", {}, `Allowed: ${entry.allowed}.`);

function offer(menu, { words, given, otherwise }) {
  const named = (word) => YES_NO[word] ?? word;
  const options = [
    ["", otherwise ? `${named(otherwise)} (default)` : "auto"],
    ...[...new Set([...words, given])].filter(Boolean).map((word) => [word, named(word)]),
  ];
  if (menu.offered === String(options)) return;
  menu.offered = String(options);
  menu.replaceChildren(...options.map(([value, text]) => new Option(text, value)));
}

function sliderFor({ label, slider: [low, high, step] }, box, set) {
  const slider = html("input", { type: "range", min: low, max: high, step, "aria-label": label });
  let gesture;
  const paint = () => {
    const share = (slider.value - slider.min) / (slider.max - slider.min);
    slider.style.setProperty("--share", `${100 * share}%`);
  };
  slider.addEventListener("input", () => {
    gesture ??= newGesture();
    box.value = slider.value;
    paint();
    set(slider.value, gesture);
  });
  for (const type of ["pointerup", "keyup", "blur"]) {
    slider.addEventListener(type, () => {
      gesture = undefined;
    });
  }
  slider.update = ({ number, bounds }) => {
    if (gesture) return;
    // A value outside the usual range extends it by whole steps, within the key's limits.
    const [least, most] = bounds ?? [-Infinity, Infinity];
    const value = Math.min(Math.max(number ?? low, least), most);
    const steps = (distance) => step * Math.ceil(Math.max(distance, 0) / step);
    slider.min = +(low - steps(low - value)).toPrecision(12);
    slider.max = +(high + steps(1.5 * (value - high))).toPrecision(12);
    slider.value = value;
    paint();
  };
  return slider;
}
