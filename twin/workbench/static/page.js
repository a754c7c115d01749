// Keeping the page as the server describes it. The server's templates escape users' words.

const focus = { tab: sessionStorage.tab ?? "plan", van: 0, stop: "" };
const htmlOf = {}; // each part, as it was last written
const POLL_MS = { idle: 1500, busy: 250 };
const PICK_UP_MS = 250; // a stop that stays chosen so long is likely to be moved
let seen = { stamp: -1, news: null };
let queue = Promise.resolve();
let waiting = 0;
let isRewriting = false;

/** One request after another, so that each goes by the answer to the last. */
function inTurn(work) {
  document.body.ariaBusy = Boolean(++waiting);
  queue = queue.then(work).catch(showRefusal).finally(() => (document.body.ariaBusy = Boolean(--waiting)));
  return queue;
}

function say(text, isBad = false) {
  Object.assign(byId("news"), { textContent: text, className: isBad ? "bad" : "" });
}

async function showRefusal(error) {
  if (!(error instanceof Refusal)) return reportError(error);
  if (error.status === 409) await refresh().catch(() => {});
  say(error.message, true);
}

/** Resolves to whether it was made. */
function edit(name, terms) {
  return inTurn(async () => {
    await post(name, terms);
    await refresh();
    return true;
  });
}

function choose(choices) {
  Object.assign(focus, choices);
  sessionStorage.tab = focus.tab;
  markChosen();
  return inTurn(refresh);
}

function chooseStop(stop) {
  planMap.reveal(stop);
  return choose({ stop, van: 0, tab: ["new", "replay", "fleet"].includes(focus.tab) ? "plan" : focus.tab }).then(() => {
    revealChosen();
    setTimeout(() => focus.stop === stop && !waiting && pickUp(stop), PICK_UP_MS);
  });
}

async function refresh() {
  const asked = { ...focus };
  const view = await ask(`view?${new URLSearchParams({ ...asked, streets: planMap.streetsKey ?? "" })}`);
  if (view.revision !== revision) dispatchEvent(new Event("revised"));
  revision = view.revision;
  const isAnotherTab = document.body.dataset.showing !== asked.tab;
  document.body.dataset.showing = asked.tab;
  if (isAnotherTab) byId("panel").replaceChildren();
  for (const [id, html] of Object.entries(view.parts)) if (html !== htmlOf[id] || isAnotherTab) rewrite(byId(id), (htmlOf[id] = html));
  for (const link of document.querySelectorAll("[data-file]")) link.href = fileAddress(link.dataset.file);
  if (view.streets) planMap.showStreets(view.streets);
  planMap.showPlan(view.map);
  if (view.news.number !== seen.news) say(seen.news === null && !view.news.is_bad ? "" : view.news.text, view.news.is_bad);
  seen = { stamp: view.stamp, news: view.news.number };
  showJob(view.job);
  markChosen();
  dispatchEvent(new Event("shown"));
}

/** What tells an element from the others of its part, whatever else has changed. */
function keyOf(node) {
  const { stop, place, edit, tab } = node.dataset;
  const row = node.closest("[data-row]")?.dataset;
  return JSON.stringify([node.tagName, node.id, node.name, stop, place, edit, tab, row?.row, row?.order, edit && node.closest("[data-van]")?.dataset.van]);
}

/** What was typed but not yet saved stays, and so do the focus and the open notes. */
function rewrite(part, html) {
  const typed = [...part.querySelectorAll("input:not([type=file], [type=checkbox])")].filter((input) => input.value !== input.defaultValue);
  const focused = part.contains(document.activeElement) && document.activeElement !== part ? document.activeElement : null;
  const opened = [...part.querySelectorAll("details[open]")];
  isRewriting = true;
  part.innerHTML = html;
  planMap.pointAt(null); // what was under the pointer is gone
  const twinOf = (node) => [...part.getElementsByTagName(node.tagName)].find((other) => keyOf(other) === keyOf(node));
  for (const input of typed) Object.assign(twinOf(input) ?? {}, { value: input.value });
  for (const details of opened) Object.assign(twinOf(details) ?? {}, { open: true });
  const refocused = focused && twinOf(focused);
  refocused?.focus({ preventScroll: true });
  if (refocused?.isContentEditable && focused.textContent !== focused.dataset.saved) {
    refocused.textContent = focused.textContent;
    getSelection().setPosition(refocused, refocused.childNodes.length);
  }
  isRewriting = false;
}

function showJob(job) {
  byId("job").hidden = !job;
  document.body.classList.toggle("blocked", Boolean(job?.blocks));
  if (!job) return;
  byId("job-label").textContent = job.label;
  if (job.share) byId("job-share").value = Math.min(job.share, 1);
  else byId("job-share").removeAttribute("value");
}

function stopElements(id) {
  return document.querySelectorAll(`[data-stop="${CSS.escape(id)}"], [data-order="${CSS.escape(id)}"]`);
}

function chipOf(id) {
  return byId("board").querySelector(`[data-stop="${CSS.escape(id)}"]`);
}

function vanOf(node) {
  return Number(node?.closest("[data-van]")?.dataset.van ?? 0);
}

/** The chosen stop and its van stand out alike on the map, the board and the lists. */
function markChosen() {
  const chip = focus.stop ? chipOf(focus.stop) : null;
  const van = focus.tab === "plan" ? vanOf(chip) || focus.van : 0;
  for (const node of document.querySelectorAll(".chosen")) node.classList.remove("chosen");
  for (const node of focus.stop ? stopElements(focus.stop) : []) node.classList.add("chosen");
  if (van) byId("board").querySelector(`.lane[data-van="${van}"]`)?.classList.add("chosen");
  const [from, length] = chip?.dataset.window.split(" ") ?? [0, 0];
  byId("board").style.setProperty("--opens", `${from}%`);
  byId("board").style.setProperty("--closes", `${Number(from) + Number(length)}%`);
  planMap.change({ van, stop: focus.stop });
}

function revealChosen() {
  for (const node of focus.stop ? stopElements(focus.stop) : []) node.scrollIntoView({ block: "nearest", inline: "nearest" });
}

async function poll() {
  try {
    const { stamp, job } = await ask("status");
    const hasEnded = !job && !byId("job").hidden;
    if (waiting) return;
    if (job) showJob(job);
    if (stamp !== seen.stamp || hasEnded) await inTurn(refresh);
  } catch (error) {
    showRefusal(error);
  }
}

function keepPolling() {
  let lastMs = 0;
  const tick = async () => {
    if (!document.hidden && performance.now() - lastMs > POLL_MS[byId("job").hidden ? "idle" : "busy"]) {
      await poll();
      lastMs = performance.now();
    }
    setTimeout(tick, 100);
  };
  tick();
}

/** For events on elements that come and go. */
function onAny(selector, event, react) {
  document.addEventListener(event, (happening) => {
    const node = happening.target.closest?.(selector);
    if (node) react(node, happening);
  });
}
