// Wiring the page's controls to the map.

const pageData = JSON.parse(byId("page-data").textContent);
const scene = new Scene(pageData.map, showState);
const everyRun = scene.plans.flatMap((plan) => plan.runs ?? plan);
const spanS = replaySpanS(everyRun.flatMap((run) => run.vans), scene.data.hoursS);
const SHOWN_FOR_S = 1200; // a change of plan, on the map
let playing = null; // the pending frame

function showState() {
  const { plan, run, nowS } = scene;
  byId("time").value = nowS;
  byId("time").ariaValueText = byId("clock").value = formatClock(nowS);
  const replay = plan.policy === null ? "" : `under “${plan.policy}”, test ${scene.data.runs[run]}, `;
  byId("map-subject").textContent = `${replay}at ${formatClock(nowS)}`;
  const today = scene.today;
  today.vans.forEach((van, index) => {
    const button = byId("fleet").children[index];
    button.setAttribute("aria-pressed", van === scene.onlyVan);
    button.children[1].textContent = whereabouts(van, today.run, nowS).doing;
    button.children[2].textContent = progress(van, today.run, nowS);
  });
  today.replans.forEach(({ atS }, index) => byId("replans").children[index].classList.toggle("past", atS <= nowS));
  const latest = today.replans.findLast(({ atS }) => atS <= nowS && nowS < atS + SHOWN_FOR_S);
  byId("latest-replan").hidden = !latest;
  if (latest) byId("latest-replan").replaceChildren(...replanWords(latest));
}

function replanWords({ atS, cause, effect }) {
  return [element("strong", `${formatClock(atS)} ${cause}.`), ` ${effect}.`];
}

function replanItem(replan) {
  const [item, button] = [element("li"), element("button")];
  button.append(...replanWords(replan));
  button.addEventListener("click", () => scene.change({ nowS: replan.atS }));
  item.append(button);
  return item;
}

/** The vans and the changes of plan, for the policy and the run that are chosen. */
function listToday() {
  const { vans, replans } = scene.today;
  scene.change({ onlyVan: vans.find((van) => van.label === scene.onlyVan?.label) ?? null });
  byId("fleet").replaceChildren(...vans.map(vanButton));
  byId("replans").replaceChildren(...replans.map(replanItem));
  byId("replans").hidden = !replans.length;
}

function vanButton(van) {
  const button = element("button");
  button.style.setProperty("--van", van.colour);
  button.append(element("strong", van.label), element("small"), element("small"));
  button.addEventListener("click", () => scene.change({ onlyVan: van === scene.onlyVan ? null : van }));
  return button;
}

function choosePolicy(policy) {
  // The sections above change in height, and the one being read must stay where it is.
  const read = [...document.querySelectorAll("section")].find((part) => part.getBoundingClientRect().bottom > 100);
  const top = read.getBoundingClientRect().top;
  for (const part of document.querySelectorAll("[data-policy]")) part.hidden = part.dataset.policy !== policy;
  scrollBy(0, read.getBoundingClientRect().top - top);
  scene.change({ plan: scene.plans.find((plan) => plan.policy === policy) ?? scene.plan, onlyVan: null });
  listToday();
  scene.pointAt(null);
}

function pause() {
  cancelAnimationFrame(playing);
  playing = null;
  byId("play").textContent = "Play";
}

function play() {
  if (scene.nowS >= spanS[1]) scene.change({ nowS: spanS[0] });
  byId("play").textContent = "Pause";
  let lastMs = null;
  const advance = (nowMs) => {
    const passedS = (Math.min(nowMs - (lastMs ?? nowMs), 250) / 1000) * byId("speed").value;
    lastMs = nowMs;
    scene.change({ nowS: Math.min(scene.nowS + passedS, spanS[1]) });
    if (scene.nowS < spanS[1]) playing = requestAnimationFrame(advance);
    else pause();
  };
  playing = requestAnimationFrame(advance);
}

/** Go to an order, at the moment when its service starts. */
function showOrder(id) {
  const van = scene.today.vans.find(({ stops }) => stops.some((stop) => stop.id === id)) ?? null;
  const place = (van?.stops ?? scene.plan.unserved).find((order) => order.id === id);
  if (!place) return;
  pause();
  scene.change({ onlyVan: van, nowS: place.times?.[scene.today.run]?.startS ?? scene.nowS });
  scene.view.moveTo(place.at, Math.max(scene.view.scale, 0.25));
  scene.pointAt({ id });
}

on("play", "click", () => (playing === null ? play() : pause()));
on("time", "input", ({ target }) => scene.change({ nowS: target.valueAsNumber }));
on("day", "change", ({ target }) => {
  scene.change({ run: Number(target.value) });
  listToday();
});
on("show-routes", "change", ({ target }) => scene.change({ routes: target.checked }));
on("show-congestion", "change", ({ target }) => scene.change({ congestion: target.checked }));
for (const radio of document.getElementsByName("policy")) {
  radio.addEventListener("change", () => choosePolicy(radio.value));
}
for (const link of document.querySelectorAll("[data-order]")) {
  link.addEventListener("click", () => showOrder(link.dataset.order));
}

[byId("time").min, byId("time").max] = spanS;
choosePolicy(document.querySelector("[data-policy]:not([hidden])")?.dataset.policy);
scene.change({ nowS: busiestMomentS(scene.today.vans, spanS, scene.data.streets.congestion) });
scene.fit();
scene.draw();
