// Keeps the result current, or says plainly that it is not. Every figure comes from the server.

import { assume, form, resetControls, settings, showControls } from "./controls.js";
import { blame, byId, notify, onClick, quoted, word } from "./dom.js";
import * as editor from "./editor.js";
import { clearProblems, showProblems } from "./problems.js";
import { post } from "./server.js";
import * as session from "./session.js";

const SLOW_MS = 400;
const RETRY_MS = 3000;
const result = byId("result");

let extras = { open: "", all: "" };
// The result on show: { text, asked, html }.
let shown = null;
let retry;
let [isAsking, isWanted, isSlow, mustReveal] = [false, false, false, false];

function showState(messages, isStale) {
  const state = isStale ? [word(shown ? "stale" : "no-result")] : [];
  byId("stale").replaceChildren(...quoted([...state, ...messages].join(" ")));
  byId("stale").hidden = !isStale && !messages.length;
  result.classList.toggle("stale", isStale);
  for (const button of form.querySelectorAll("[data-format]")) button.disabled = isStale;
  if (isStale) editor.markLines([]);
}

function showResult(answer, text, asked) {
  showControls(answer);
  if (answer.html !== shown?.html) {
    const key = result.contains(document.activeElement) && document.activeElement.closest("details");
    result.innerHTML = answer.html;
    const row = key && result.querySelector(`[data-key="${key.dataset.key}"] summary`);
    if (row) row.focus({ preventScroll: true });
  }
  if (asked.view !== shown?.asked.view) result.scrollTop = 0;
  shown = { text, asked, html: answer.html };
  if (mustReveal) result.querySelector("details[open]")?.scrollIntoView({ block: "nearest" });
}

function dropResult() {
  shown = null;
  result.replaceChildren();
}

// While the text has an error, the controls still work on the last good one.
async function followSettings(file, asked) {
  if (!shown || JSON.stringify(shown.asked) === JSON.stringify(asked)) return;
  const { text } = shown;
  const answer = await post("edit", { ...asked, text, name: file.name });
  if (file === session.file && answer.html) showResult(answer, text, asked);
}

async function ask() {
  const { file } = session;
  const [text, asked] = [editor.text(), { ...settings(), ...extras }];
  const answer = await post("edit", { ...asked, text, name: file.name });
  if (file !== session.file) return;
  if (text === editor.text()) answer.failed ? clearProblems() : showProblems(answer, text);
  blame(form, answer.refusal?.field);
  if (answer.html) {
    showResult(answer, text, asked);
    if (isWanted && isSlow) return;
    showState(answer.is_doubted ? [word("doubted")] : [], false);
    if (text === editor.text()) editor.markLines(answer.lines, mustReveal);
  } else {
    if (!answer.failed && !answer.refusal) await followSettings(file, asked);
    showState(answer.messages ?? answer.refusal?.messages ?? [word("has-errors")], true);
  }
  clearTimeout(retry);
  if (answer.isDown || answer.status === 403) retry = setTimeout(refresh, RETRY_MS);
}

// One request at a time: the text that is typed meanwhile goes with the next.
export async function refresh() {
  isWanted = true;
  if (isAsking) return;
  [isAsking, result.ariaBusy] = [true, "true"];
  while (isWanted && session.file) {
    isWanted = false;
    const timer = setTimeout(() => {
      isSlow = true;
      showState([word("working")], true);
    }, SLOW_MS);
    await ask().catch(reportError);
    clearTimeout(timer);
  }
  [isAsking, isSlow, mustReveal, result.ariaBusy] = [false, false, false, "false"];
}

export function resetResults() {
  extras = { open: "", all: "" };
  dropResult();
  resetControls();
  clearProblems();
  showState([], false);
}

function open(row) {
  extras.open = row.dataset.key;
  mustReveal = true;
}

onClick(result, "button, summary, [data-day]", (target, event) => {
  event.preventDefault();
  const { field, value, day } = target.dataset;
  if (field) assume(field, value);
  else if ("all" in target.dataset) extras.all = "on";
  else if (day) {
    const row = result.querySelector(`[data-paid="${day}"], [data-key^="${day}"]`);
    if (row) open(row);
  } else if (target.parentNode.open) extras.open = "";
  else open(target.parentNode);
  refresh();
});
onClick(form, "[data-format]", async ({ dataset: { format } }) => {
  const fields = { ...settings(), format, text: editor.text(), name: session.file.name };
  notify((await post("download", fields)).messages ?? []);
});
form.addEventListener("input", refresh);
editor.onChange(refresh);
// Another tab, or a command, may have stored market data meanwhile.
addEventListener("focus", () => byId("work").hidden || refresh());
