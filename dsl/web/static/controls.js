// The view, the edition, the quantity and the assumptions.

import { byId, element, fieldsOf } from "./dom.js";

export const form = byId("controls");
const EDITIONS = ["edition", "old", "new"];
// An edition that the user has not chosen follows the text.
let chosen = {};

export const settings = () => ({ ...fieldsOf(form), edition: "", old: "", new: "", ...chosen });

function showFieldsOfView() {
  for (const each of form.querySelectorAll("[data-views]")) {
    each.hidden = !each.dataset.views.split(" ").includes(form.elements.view.value);
  }
}

export function resetControls() {
  chosen = {};
  form.reset();
  byId("assumable").replaceChildren();
  showFieldsOfView();
}

export function showControls({ editions, defaults, assumable }) {
  for (const name of EDITIONS) {
    const select = form.elements[name];
    if ([...select.options].map((each) => each.textContent).join() !== editions.join()) {
      select.replaceChildren(...editions.map((title, number) => new Option(title, number)));
    }
    if (chosen[name] >= editions.length) delete chosen[name];
    if (name in defaults) select.value = chosen[name] ?? defaults[name];
  }
  for (const name of ["on", "day"]) form.elements[name].placeholder = defaults[name] ?? "";
  // A field with a value stays, since the value still counts.
  for (const input of byId("assumable").querySelectorAll("input")) {
    const isNeeded = input.value || assumable.some(({ field }) => field === input.name);
    if (!isNeeded) input.parentNode.remove();
  }
  for (const { field, label, usual } of assumable) {
    if (form.elements.namedItem(field)) continue;
    const input = element("input", { name: field, placeholder: usual, autocomplete: "off" });
    byId("assumable").append(element("label", {}, `${label} `, input));
  }
}

export function assume(field, value) {
  const input = form.elements.namedItem(field);
  if (input.type === "checkbox") input.checked = true;
  else if (value) input.value = value;
  input.focus();
}

form.addEventListener("input", ({ target }) => {
  if (EDITIONS.includes(target.name)) chosen[target.name] = target.value;
  showFieldsOfView();
});
form.onsubmit = (event) => event.preventDefault();
