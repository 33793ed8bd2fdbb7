// A file is chosen, or dropped anywhere on a screen. Each screen takes its own kind.

import { byId, notify, word } from "./dom.js";

const takers = {};

export function takeFiles(screens, inputId, take) {
  const named = (file) => {
    byId(`${inputId}-name`).textContent = file.name;
    take(file);
  };
  for (const screen of screens) takers[screen] = named;
  byId(inputId).onchange = ({ target }) => {
    if (target.files.length) named(target.files[0]);
    target.value = ""; // Or the same file could not be chosen again.
  };
}

const hasFiles = (event) => event.dataTransfer.types.includes("Files");

addEventListener("dragover", (event) => {
  if (!hasFiles(event)) return;
  event.preventDefault();
  document.body.classList.add("dragging");
});
addEventListener("dragleave", () => document.body.classList.remove("dragging"));
addEventListener("drop", (event) => {
  if (!hasFiles(event)) return;
  event.preventDefault();
  document.body.classList.remove("dragging");
  const { files } = event.dataTransfer;
  if (files.length !== 1) notify([word("one-file")]);
  else takers[document.querySelector(".screen:not([hidden])")?.id]?.(files[0]);
});
