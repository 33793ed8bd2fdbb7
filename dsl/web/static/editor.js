// A see-through textarea over a coloured copy of its text. Typing, the caret and undo stay the
// browser's own. The server counts lines and columns from 1, and columns in code points.

import { byId, element } from "./dom.js";

const area = byId("text");
const mirror = byId("mirror");
let lines = [];

export const text = () => area.value;

export function onChange(listener) {
  area.addEventListener("input", listener);
}

// Marks are [first column, column past the last, class].
function paintLine(row, line, marks) {
  const painted = JSON.stringify([line, marks]);
  if (row.painted === painted) return;
  Object.assign(row, { painted, marks });
  const characters = [...line];
  const classes = characters.map(() => "");
  for (const [first, end, name] of marks) {
    for (let at = first - 1; at < Math.min(end - 1, classes.length); at++) classes[at] += ` ${name}`;
  }
  const runs = document.createDocumentFragment();
  for (let start = 0, end = 1; end <= characters.length; end++) {
    if (classes[end] === classes[start]) continue;
    const run = characters.slice(start, end).join("");
    runs.append(classes[start] ? element("span", { className: classes[start] }, run) : run);
    start = end;
  }
  row.replaceChildren(runs);
}

function sharedEnds(old, now) {
  const most = Math.min(old.length, now.length);
  let [head, tail] = [0, 0];
  while (head < most && old[head] === now[head]) head++;
  while (head + tail < most && old.at(-1 - tail) === now.at(-1 - tail)) tail++;
  return [head, tail];
}

// Until the server answers, the untouched lines keep their colours.
function copyText() {
  const now = area.value.split("\n");
  const [head, tail] = sharedEnds(lines, now);
  const old = [...mirror.children].slice(head, lines.length - tail);
  const rows = document.createDocumentFragment();
  now.slice(head, now.length - tail).forEach((line, index) => {
    const row = element("div");
    paintLine(row, line, old[index]?.marks ?? []);
    rows.append(row);
  });
  old.forEach((row) => row.remove());
  mirror.insertBefore(rows, mirror.children[head] ?? null);
  lines = now;
}

export function paint(highlights, problems) {
  const marks = lines.map(() => []);
  const severities = lines.map(() => "");
  for (const [line, first, end, colour] of highlights) marks[line - 1]?.push([first, end, colour]);
  for (const { severity, span: [line, column, endLine, endColumn] } of problems) {
    for (let at = line; at <= Math.min(endLine, lines.length); at++) {
      // What is missing at the end of a line is shown on its last character.
      const last = [...lines[at - 1].trimEnd()].length;
      const first = at === line ? Math.max(Math.min(column, last), 1) : 1;
      const end = at === endLine ? Math.max(endColumn, first + 1) : last + 1;
      marks[at - 1].push([first, end, `${severity}-mark`]);
      if (severities[at - 1] !== "error") severities[at - 1] = severity;
    }
  }
  [...mirror.children].forEach((row, index) => {
    paintLine(row, lines[index], marks[index]);
    row.dataset.severity = severities[index];
  });
}

export function markLines(numbers, reveal) {
  const marked = new Set(numbers);
  [...mirror.children].forEach((row, index) => row.classList.toggle("used", marked.has(index + 1)));
  if (reveal) mirror.children[numbers.at(-1) - 1]?.scrollIntoView({ block: "nearest" });
}

export function load(newText) {
  area.value = newText;
  area.setSelectionRange(0, 0);
  lines = [];
  mirror.replaceChildren();
  copyText();
  area.closest(".editor").scrollTop = 0;
}

export function focus() {
  area.focus({ preventScroll: true });
}

export function select(start, end = start) {
  focus();
  area.setSelectionRange(start, end);
  const line = area.value.slice(0, start).split("\n").length;
  mirror.children[line - 1].scrollIntoView({ block: "nearest" });
}

export function goTo(line, column) {
  const before = [...(lines[line - 1] ?? "")].slice(0, column - 1).join("");
  select([...lines.slice(0, line - 1), before].join("\n").length);
}

// As if typed, so that it can be undone.
export function rewrite(newText) {
  if (newText === area.value) return focus();
  const [old, now] = [[...area.value], [...newText]];
  const [head, tail] = sharedEnds(old, now);
  const offset = (count) => old.slice(0, count).join("").length;
  const inserted = now.slice(head, now.length - tail).join("");
  select(offset(head), offset(old.length - tail));
  if (!document.execCommand(inserted ? "insertText" : "delete", false, inserted)) {
    area.setRangeText(inserted);
    area.dispatchEvent(new Event("input"));
  }
}

export function rewriteLine(line, newText) {
  rewrite([...lines.slice(0, line - 1), newText, ...lines.slice(line)].join("\n"));
}

for (const command of ["undo", "redo"]) {
  byId(command).onclick = () => {
    focus();
    document.execCommand(command);
  };
}
onChange(copyText);
// The pane scrolls both layers. The textarea is a line too short for an instant, and would slip.
area.addEventListener("scroll", () => area.scrollTo(0, 0));
