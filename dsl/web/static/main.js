// Follows the address, so that a reload, Back and a bookmark all work.

import { showCalendar } from "./calendar.js";
import { showData } from "./data.js";
import { byId, notify, word } from "./dom.js";
import * as drafts from "./drafts.js";
import { showHome } from "./home.js";
import { resumeWork, startWork } from "./screens.js";
import { post } from "./server.js";
import * as session from "./session.js";

const SOURCES = { file: "open", starter: "starter", example: "example" };

async function follow() {
  const route = location.hash;
  const [[kind, name] = []] = new URLSearchParams(route.slice(1));
  notify([]);
  if (kind === "data") return showData();
  if (kind === "calendar") return showCalendar();
  if (route && session.file && route === session.address()) return resumeWork();
  if (kind === "draft" && drafts.find(name)) return startWork(drafts.find(name));
  const left = kind === "file" && drafts.all().find((each) => each.version && each.name === name);
  if (left) return startWork(left, [word("restored")]);
  if (!Object.hasOwn(SOURCES, kind)) return showHome();
  const answer = await post(SOURCES[kind], { name });
  if (route !== location.hash) return;
  if (!answer.failed) return startWork({ name, ...answer, route });
  history.replaceState(null, "", "#");
  showHome();
  notify(answer.messages);
}

// The cookie has the token now, and an address gets copied and shown.
const address = new URL(location);
address.searchParams.delete("token");
history.replaceState(null, "", address);

byId("language").onclick = ({ target }) => (location.search = `?lang=${target.lang}`);
byId("notice-close").onclick = () => notify([]);
addEventListener("hashchange", follow);
follow();
