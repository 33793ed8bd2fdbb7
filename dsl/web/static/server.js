// Requests to kupon. None throws: a failed one gives `failed`, with `messages`.

import { saveBlob, word } from "./dom.js";

const failure = (message) => ({ failed: true, messages: [message] });

async function send(path, query, options) {
  const search = new URLSearchParams({ ...query, lang: document.documentElement.lang });
  try {
    const response = await fetch(`/api/${path}?${search}`, options);
    const name = response.headers.get("Content-Disposition")?.split("''")[1];
    if (name) {
      saveBlob(await response.blob(), decodeURIComponent(name));
      return {};
    }
    return { ...(await response.json()), failed: !response.ok, status: response.status };
  } catch {
    return { ...failure(word("down")), isDown: true };
  }
}

export const get = (path) => send(path);

export function post(path, fields) {
  const headers = { "Content-Type": "application/json" };
  return send(path, {}, { method: "POST", headers, body: JSON.stringify(fields) });
}

export async function upload(path, file, fields) {
  if (file.size > document.body.dataset.uploadLimit) return failure(word("too-large", file.name));
  // A folder, or a file that has changed since it was chosen, would pass for a stopped server.
  const body = await file.arrayBuffer().catch(() => null);
  if (!body) return failure(word("unreadable", file.name));
  return send(path, { ...fields, file: file.name }, { method: "POST", body });
}
