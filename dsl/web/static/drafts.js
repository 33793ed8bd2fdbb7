// Unsaved text, kept in the browser. A draft is { id, name, version, saved, text, time }, where
// `version` and `saved` are those of the file that it came from, if any.

const PREFIX = `kupon:${document.body.dataset.folder}:`;

export function find(id) {
  try {
    return JSON.parse(localStorage.getItem(PREFIX + id));
  } catch {
    return null;
  }
}

export function all() {
  try {
    const keys = Object.keys(localStorage).filter((key) => key.startsWith(PREFIX));
    const found = keys.map((key) => find(key.slice(PREFIX.length)));
    return found.filter(Boolean).sort((one, other) => other.time - one.time);
  } catch {
    return [];
  }
}

export function keep(draft) {
  try {
    localStorage.setItem(PREFIX + draft.id, JSON.stringify({ ...draft, time: Date.now() }));
    return true;
  } catch {
    return false;
  }
}

export function discard(id) {
  if (find(id)) localStorage.removeItem(PREFIX + id);
}
