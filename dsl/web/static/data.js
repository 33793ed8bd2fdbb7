// How far each series is known, and storing more.

import { agrees, byId, onClick, say, word } from "./dom.js";
import { takeFiles } from "./dropping.js";
import { showScreen } from "./screens.js";
import { get, post, upload } from "./server.js";

const [form, said] = [byId("data-form"), byId("data-said")];
let dropped = null;

async function listSeries() {
  const answer = await get("data");
  byId("series").innerHTML = answer.html ?? "";
  if (answer.failed) say(said, answer.messages, true);
}

export function showData() {
  showScreen("data");
  listSeries();
}

async function change(request) {
  say(said, [word("working")]);
  const answer = await request;
  say(said, answer.messages, answer.failed);
  said.scrollIntoView({ block: "nearest" });
  byId("data-force").hidden = true;
  await listSeries();
  return answer;
}

async function store(force) {
  const series = form.elements.series.value;
  if (!dropped || !series) return say(said, [word(dropped ? "choose-series" : "choose-file")], true);
  const answer = await change(upload("data/import", dropped, { series, force }));
  byId("data-force").hidden = answer.code !== "contradicts-data";
}

// Never stored at once: under the last file's series, this one would give wrong amounts.
takeFiles(["data"], "data-file", (file) => {
  dropped = file;
  byId("data-force").hidden = true;
  say(said, [word("choose-series")]);
  form.reset();
  form.elements.series.focus();
});
form.onchange = () => (byId("data-force").hidden = true);
form.onsubmit = (event) => {
  event.preventDefault();
  store("");
};
byId("data-force").onclick = () => store("on");
onClick(byId("series"), "[data-action]", async (button) => {
  const [row, { action }] = [button.closest("tr"), button.dataset];
  const question = word("ask-reset", row.cells[0].textContent);
  if (action === "reset" && !(await agrees(question, word("reset")))) return;
  await change(post(`data/${action}`, { series: row.dataset.series }));
  const again = byId("series").querySelector(`[data-series="${row.dataset.series}"] button`);
  again?.focus({ preventScroll: true });
});
