// Saving, and what happens when the file on disk is not the one that was opened.

import { byId, choice, element, notify, saveBlob, say, word } from "./dom.js";
import * as editor from "./editor.js";
import { refresh } from "./results.js";
import { post } from "./server.js";
import * as session from "./session.js";

let isSaving = false;

async function askName(usual, messages = []) {
  const input = byId("file-name");
  input.value = usual;
  say(byId("naming-said"), messages, true);
  const chosen = choice(byId("naming"));
  input.setSelectionRange(0, usual.replace(/\.terms$/i, "").length);
  const name = (await chosen) && input.value.trim();
  return name && (/\.terms$/i.test(name) ? name : `${name}.terms`);
}

function askAboutConflict(name, found, isOwn) {
  const trouble = found.text === null ? "gone" : isOwn ? "changed" : "taken";
  byId("conflict-title").textContent = word(trouble, name);
  byId("conflict-lines").hidden = !found.difference.length;
  const row = (line) => element("div", { className: line[0] === "+" ? "mine" : "theirs" }, line);
  byId("difference").replaceChildren(...found.difference.map(row));
  byId("conflict").querySelector("[value=load]").hidden = trouble !== "changed";
  return choice(byId("conflict"));
}

// Undo brings the typed text back.
function takeFromDisk({ text, version }) {
  session.markSaved(session.file.name, version, text);
  editor.rewrite(text);
}

function offerText(messages) {
  const onclick = () => saveBlob(new Blob([editor.text()]), session.file.name.split("/").at(-1));
  notify(messages, element("button", { onclick }, word("download-text")));
}

async function saveAs(name, version) {
  const { file } = session;
  if (!name) return;
  const isOwn = name === file.name && Boolean(file.version);
  const text = editor.text();
  const answer = await post("save", { name, text, version: version ?? (isOwn ? file.version : "") });
  if (file !== session.file) return;
  if (!answer.failed || answer.text === text) {
    notify([]);
    session.markSaved(name, answer.version, text);
    return refresh();
  }
  if (answer.status !== 409) {
    if (isOwn || answer.isDown) return offerText(answer.messages);
    return saveAs(await askName(name, answer.messages));
  }
  const chosen = await askAboutConflict(name, answer, isOwn);
  if (chosen === "rename") await saveAs(await askName(name.replace(/(\.terms)$/i, "-2$1")));
  if (chosen === "overwrite") await saveAs(name, answer.version);
  if (chosen === "load") takeFromDisk(answer);
}

async function save(needsName) {
  if (isSaving) return;
  isSaving = true;
  const { name, version } = session.file;
  await saveAs(needsName || !version ? await askName(name) : name);
  isSaving = false;
}

// Figures from a text that someone has since changed would pass for the file's.
export async function checkDisk() {
  const { file } = session;
  if (!file?.version || isSaving || byId("work").hidden) return;
  const { version } = file;
  const found = await post("open", { name: file.name });
  const isSame = file === session.file && file.version === version && !isSaving;
  if (found.failed || found.version === version || !isSame || byId("work").hidden) return;
  if (session.isEdited()) return notify([word("changed", file.name)]);
  takeFromDisk(found);
  notify([word("reloaded", file.name)]);
}

byId("save").onclick = () => save(false);
byId("save-as").onclick = () => save(true);
byId("file-name").onkeydown = (event) => {
  if (event.key !== "Enter") return;
  event.preventDefault();
  byId("naming").close("save");
};
addEventListener("keydown", (event) => {
  // In a Russian layout the key's letter is «ы».
  const isS = event.key.toLowerCase() === "s" || (event.code === "KeyS" && event.key > "~");
  if (!isS || !(event.ctrlKey || event.metaKey) || event.altKey || byId("work").hidden) return;
  event.preventDefault();
  save(event.shiftKey);
});
addEventListener("focus", checkDisk);
