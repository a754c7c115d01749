// A move that is priced, and not yet kept. Its van is 0 for none; a null van or position is left to the planner.

let proposal = null; // { order, vehicle, position }, with the server's `answer` once that has come
let isPricing = false;

function propose(order, vehicle, position) {
  if (proposal && order === proposal.order && vehicle === proposal.vehicle && position === proposal.position) return;
  proposal = { order, vehicle, position };
  planMap.pointAt(null);
  byId("proposal").hidden = false;
  byId("proposal").classList.add("pending");
  byId("keep").disabled = false;
  showCaret(proposal);
  if (!isPricing) price();
}

/** Of the places that a pointer passes while one is being priced, only the last is asked about. */
function price() {
  isPricing = true;
  inTurn(async () => {
    while (proposal && !proposal.answer) {
      const asked = proposal;
      const answer = await post("price_move", asked).catch((error) => ({ error }));
      if (answer.error?.status === 409) throw answer.error;
      if (asked === proposal) showPrice(Object.assign(proposal, { answer }));
    }
  }).finally(() => (isPricing = false));
}

function showPrice({ order, answer }) {
  if (answer.error) byId("price").replaceChildren(Object.assign(element("p", answer.error.message), { className: "bad" }));
  else byId("price").innerHTML = answer.html;
  byId("proposal").classList.remove("pending");
  byId("keep").disabled = !answer.changes;
  showCaret({ order, ...answer });
  planMap.change({ trials: answer.lines ?? [] });
}

/** Its route without it is the same wherever it goes, so that is driven while the user is still choosing. */
function pickUp(order) {
  if (!proposal && vanOf(chipOf(order))) post("price_move", { order, vehicle: 0, position: null }).catch(() => {});
}

function discard() {
  proposal = null;
  byId("proposal").hidden = true;
  byId("price").replaceChildren();
  showCaret({});
  planMap.change({ trials: [] });
}

/** Only what has been shown can be kept. */
function keep() {
  if (!proposal?.answer?.changes) return;
  const { order, answer } = proposal;
  discard();
  Object.assign(focus, { stop: order, van: 0 });
  edit("move", { order, vehicle: answer.vehicle, position: answer.position }).then(() => chipOf(order)?.focus());
}

function laneOf(vehicle) {
  return byId("board").querySelector(`.lane[data-van="${vehicle}"]`);
}

function chipsOn(vehicle, but = null) {
  return [...(laneOf(vehicle)?.querySelectorAll(".chip") ?? [])].filter((chip) => chip.dataset.stop !== but);
}

function showCaret({ order, vehicle, position }) {
  for (const node of document.querySelectorAll(".target, .before-it, .after-it")) node.classList.remove("target", "before-it", "after-it");
  laneOf(vehicle)?.classList.add("target");
  const others = vehicle && position !== null ? chipsOn(vehicle, order) : [];
  const [beside, side] = position ? [others[position - 1], "after-it"] : [others[0], "before-it"];
  for (const node of beside ? stopElements(beside.dataset.stop) : []) node.classList.add(side);
}

on("keep", "click", keep);
on("discard", "click", discard);
addEventListener("revised", discard);
onAny("#move-to", "change", (select) => {
  if (select.value) propose(focus.stop, select.value === "best" ? null : Number(select.value), null);
  select.value = "";
  byId("keep").focus();
});
