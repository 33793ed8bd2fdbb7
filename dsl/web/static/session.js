// The file in hand: where it came from, and keeping its unsaved text.

import { byId, notify, word } from "./dom.js";
import * as drafts from "./drafts.js";
import * as editor from "./editor.js";

// `saved` is the text that `route` would give again, and `kept` is the text of draft `id`.
export let file = null;
let isAtRisk = false;

export const isEdited = () => editor.text() !== file.saved;

export const routeOf = (key, value) => `#${new URLSearchParams({ [key]: value })}`;

export function address() {
  return file.id ? routeOf("draft", file.id) : file.route;
}

export function begin({ name, text, version = "", saved = text, id = null, route }) {
  route ??= version ? routeOf("file", name) : "#";
  file = { name, version, saved, id, route, kept: text };
  editor.load(text);
  keep();
}

export function markSaved(name, version, saved) {
  Object.assign(file, { name, version, saved, route: routeOf("file", name) });
  keep();
}

// Once the draft is discarded, its text must not come back.
export function forget(id) {
  if (file?.id !== id) return;
  file = null;
  document.querySelector("nav [data-screen=work]").hidden = true;
}

function keep() {
  const { name, version, saved } = file;
  // Another tab may have typed into the same draft. Then that one is its own.
  if (file.id && drafts.find(file.id)?.text !== file.kept) file.id = null;
  const wasAtRisk = isAtRisk;
  isAtRisk = false;
  if (isEdited()) {
    const draft = { id: file.id ?? crypto.randomUUID(), name, version, saved, text: editor.text() };
    if (drafts.keep(draft)) Object.assign(file, { id: draft.id, kept: draft.text });
    else isAtRisk = true;
  } else if (file.id) {
    drafts.discard(file.id);
    file.id = null;
  }
  if (isAtRisk && !wasAtRisk) notify([word("no-storage")]);
  showState();
}

export const isOnlyInMemory = () => Boolean(file) && isAtRisk;

export function showState() {
  const isSaved = Boolean(file.version) && !isEdited();
  const link = document.querySelector("nav [data-screen=work]");
  Object.assign(link, { hidden: false, href: address(), textContent: file.name });
  byId("saved").textContent = word(isSaved ? "saved" : "unsaved");
  byId("saved").classList.toggle("unsaved", !isSaved);
  if (byId("work").hidden) return;
  document.title = `${isSaved ? "" : "• "}${file.name} — kupon`;
  if (location.hash !== address()) history.replaceState(null, "", address());
}

editor.onChange(keep);
addEventListener("storage", () => {
  const stored = file?.id && drafts.find(file.id);
  if (stored && stored.text !== file.kept) keep();
});
addEventListener("beforeunload", (event) => isOnlyInMemory() && event.preventDefault());
