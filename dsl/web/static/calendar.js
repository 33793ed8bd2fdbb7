// What the folder's bonds pay on a table of holdings.

import { blame, byId, fieldsOf, onClick, say, word } from "./dom.js";
import { takeFiles } from "./dropping.js";
import { showScreen } from "./screens.js";
import { upload } from "./server.js";

const [form, said, receipts] = [byId("calendar-form"), byId("calendar-said"), byId("receipts")];
let holdings = null;
let latest = null;

async function listPayments(all = "") {
  if (!holdings) return;
  say(said, [word("working")]);
  receipts.classList.add("stale");
  const request = (latest = upload("calendar", holdings, { ...fieldsOf(form), all }));
  const answer = await request;
  if (request !== latest) return;
  say(said, answer.messages ?? [], answer.failed);
  blame(form, answer.field);
  receipts.classList.remove("stale");
  receipts.innerHTML = answer.html ?? "";
  byId("calendar-downloads").hidden = answer.failed;
}

export function showCalendar() {
  showScreen("calendar");
  listPayments();
}

takeFiles(["calendar"], "holdings-file", (file) => {
  holdings = file;
  listPayments();
});
form.onchange = () => listPayments();
form.onsubmit = (event) => event.preventDefault();
onClick(receipts, "[data-all]", () => listPayments("on"));
onClick(form, "[data-format]", async ({ dataset: { format } }) => {
  const answer = await upload("calendar", holdings, { ...fieldsOf(form), format });
  if (answer.failed) say(said, answer.messages, true);
});
