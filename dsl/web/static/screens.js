// Shows one screen at a time.

import { byId, notify, word } from "./dom.js";
import * as editor from "./editor.js";
import { refresh, resetResults } from "./results.js";
import { checkDisk } from "./saving.js";
import * as session from "./session.js";

export function showScreen(id) {
  for (const screen of document.querySelectorAll(".screen")) screen.hidden = screen.id !== id;
  for (const link of document.querySelectorAll("nav a")) {
    link.ariaCurrent = link.dataset.screen === id ? "page" : null;
  }
  document.title = `${document.querySelector("nav [aria-current]").textContent} — kupon`;
  byId(id).focus();
}

export function resumeWork() {
  showScreen("work");
  session.showState();
  editor.focus();
  refresh();
  checkDisk();
}

export function startWork(source, notes = []) {
  // A text that is nowhere else is not replaced unasked.
  const isKept = session.isOnlyInMemory() && !confirm(word("ask-discard", session.file.name));
  if (!isKept) {
    notify(notes);
    session.begin(source);
    resetResults();
  }
  resumeWork();
}
