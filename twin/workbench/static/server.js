// Asking the server. Each request carries the token, and the revision of the files that this page shows.

const TOKEN = location.hash.slice(1);
let revision = "";
addEventListener("hashchange", () => location.reload()); // the server was started again, with another token

class Refusal extends Error {
  constructor(faults, status) {
    super(faults.join("\n"));
    this.status = status;
  }
}

async function ask(path, { body, type = "application/json" } = {}) {
  const headers = { "X-Token": TOKEN, "X-Revision": revision, "Content-Type": type };
  const response = await fetch(`api/${path}`, { method: body ? "POST" : "GET", headers, body }).catch(() => {
    throw new Refusal(["The server does not answer. All that you kept is saved; start twin serve again."], 0);
  });
  const answer = await response.json().catch(() => ({ faults: [`The server refused this: ${response.statusText}.`] }));
  if (!response.ok) throw new Refusal(answer.faults, response.status);
  return answer;
}

function post(name, terms = {}) {
  return ask(name, { body: JSON.stringify(terms) });
}

function fileAddress(name) {
  return `api/files/${name}?token=${encodeURIComponent(TOKEN)}`;
}
