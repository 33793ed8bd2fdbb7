// The list of faults under the text, and the buttons that rewrite it.

import { byId, notify, onClick, word } from "./dom.js";
import * as editor from "./editor.js";
import { post } from "./server.js";
import * as session from "./session.js";

const list = byId("problems");
// A fix names a line, so it is right only for the text that was checked.
let checkedText = null;

export function showProblems(answer, text) {
  checkedText = text;
  editor.paint(answer.highlights, answer.problems);
  if (list.shown !== answer.problems_html) list.innerHTML = list.shown = answer.problems_html;
  byId("verdict").textContent = answer.summary;
  const found = (severity) => answer.problems.some((each) => each.severity === severity);
  byId("verdict").dataset.severity = ["error", "warning"].find(found) ?? "";
  byId("fix-all").hidden = answer.problems.filter((each) => each.has_fixes).length < 2;
}

export function clearProblems() {
  showProblems({ highlights: [], problems: [], problems_html: "", summary: "" }, null);
}

async function rewriteBy(path) {
  const text = editor.text();
  const answer = await post(path, { text, name: session.file.name });
  if (text !== editor.text()) return;
  if (answer.failed) return notify(answer.messages);
  notify(path === "fix" && answer.text === text ? [word("no-sure-fix")] : []);
  editor.rewrite(answer.text);
}

onClick(list, "button", ({ dataset: { line, column, text } }) => {
  if (column) editor.goTo(Number(line), Number(column));
  else if (checkedText === editor.text()) editor.rewriteLine(Number(line), JSON.parse(text));
});
byId("format").onclick = () => rewriteBy("format");
byId("fix-all").onclick = () => rewriteBy("fix");
byId("amend").onclick = () => {
  const head = `${editor.text().trimEnd()}\n\n${word("amendment")}`;
  editor.rewrite(`${head}\n${word("amendment-hint")}\n`);
  editor.select(editor.text().length);
  editor.select(head.lastIndexOf(" ") + 1, head.length);
};
