// Small helpers. Whatever they are given stays text.

export const byId = (id) => document.getElementById(id);

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function word(id, name = "") {
  return byId("words").content.getElementById(id).textContent.replace("{name}", () => name);
}

export function quoted(message) {
  return message.split("`").map((piece, index) => (index % 2 ? element("code", {}, piece) : piece));
}

export function say(place, messages, isFault = false) {
  place.replaceChildren(...messages.map((message) => element("p", {}, ...quoted(message))));
  place.classList.toggle("fault", isFault);
}

export function notify(messages, ...buttons) {
  byId("notice").hidden = !messages.length;
  say(byId("notice-text"), messages);
  byId("notice-text").append(...buttons);
}

// Calls `action` with the clicked element, also for those that are made later.
export function onClick(parent, selector, action) {
  parent.addEventListener("click", (event) => {
    const target = event.target.closest(selector);
    if (target) action(target, event);
  });
}

export function fieldsOf(form) {
  return Object.fromEntries(new FormData(form));
}

export function blame(form, field) {
  for (const control of form.elements) control.ariaInvalid = control.name === field ? "true" : null;
}

// Gives the value of the button that closed the dialog, or "" for Escape.
export function choice(dialog) {
  dialog.returnValue = "";
  dialog.onclick = ({ target }) => target.matches("button") && dialog.close(target.value);
  dialog.showModal();
  return new Promise((resolve) => (dialog.onclose = () => resolve(dialog.returnValue)));
}

export function agrees(question, answer) {
  byId("question").textContent = question;
  byId("agree").textContent = answer;
  return choice(byId("asking"));
}

export function saveBlob(blob, name) {
  const href = URL.createObjectURL(blob);
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
