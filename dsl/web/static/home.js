// The folder's files, unsaved texts, and the ways to get a bond in.

import { agrees, blame, byId, element, fieldsOf, notify, say, word } from "./dom.js";
import * as drafts from "./drafts.js";
import { takeFiles } from "./dropping.js";
import { showScreen, startWork } from "./screens.js";
import { get, post, upload } from "./server.js";
import { forget, routeOf } from "./session.js";

let dropped = null;

function draftRow({ id, name, time }) {
  const onclick = async () => {
    if (!(await agrees(word("ask-discard", name), word("discard")))) return;
    drafts.discard(id);
    forget(id);
    showDrafts();
  };
  const style = { dateStyle: "medium", timeStyle: "short" };
  const when = new Date(time).toLocaleString(document.documentElement.lang, style);
  return element(
    "li",
    {},
    element("a", { href: routeOf("draft", id) }, name),
    element("span", { className: "muted" }, when),
    element("button", { onclick }, word("discard")),
  );
}

function showDrafts() {
  byId("draft-list").replaceChildren(...drafts.all().map(draftRow));
  byId("drafts").hidden = !byId("draft-list").children.length;
}

export async function showHome() {
  showScreen("home");
  showDrafts();
  const { names = [], messages } = await get("files");
  if (messages) return notify(messages);
  const link = (name) => element("a", { href: routeOf("file", name) }, name);
  byId("file-list").replaceChildren(...names.map((name) => element("li", {}, link(name))));
  byId("no-files").hidden = names.length > 0;
}

// Gives whether the bond came in.
async function bringIn(form, place, request) {
  say(place, [word("working")]);
  const answer = await request;
  say(place, answer.messages ?? [], answer.failed);
  blame(form, answer.field);
  if (answer.failed) return false;
  history.pushState(null, "", "#");
  startWork({ ...answer, saved: null }, answer.notes);
  return true;
}

async function importFile(file) {
  const form = byId("import-form");
  if (file !== dropped) form.reset();
  dropped = file;
  const isIn = await bringIn(form, byId("import-said"), upload("import", file, fieldsOf(form)));
  // Only a table can lack its nominal or its placement.
  form.hidden = isIn || /\.(json|terms)$/i.test(file.name);
  if (isIn || !byId("home").hidden) return;
  history.pushState(null, "", "#");
  showHome();
}

takeFiles(["home", "work"], "import-file", importFile);
byId("import-form").onsubmit = (event) => {
  event.preventDefault();
  importFile(dropped);
};
byId("isin-form").onsubmit = (event) => {
  event.preventDefault();
  bringIn(event.target, byId("isin-said"), post("isin", fieldsOf(event.target)));
};
