// All that the pointer does to the plan, by keyboard.

const STEPS = { ArrowLeft: [0, -1], ArrowRight: [0, 1], ArrowUp: [-1, 0], ArrowDown: [1, 0] }; // of lanes, and of stops

function laneNumbers() {
  return [...byId("board").querySelectorAll(".lane[data-van]")].map(vanOf);
}

function chooseNeighbour(chip, [lanes, stops]) {
  const filled = laneNumbers().filter((vehicle) => chipsOn(vehicle).length);
  const chips = chipsOn(filled[filled.indexOf(vanOf(chip)) + lanes]);
  const gap = (other) => Math.abs(other.getBoundingClientRect().x - chip.getBoundingClientRect().x);
  const next = lanes ? chips.sort((a, b) => gap(a) - gap(b))[0] : chips[chips.indexOf(chip) + stops];
  if (!next) return;
  discard();
  next.focus();
  chooseStop(next.dataset.stop);
}

/** From where it is proposed to go, if it is. */
function proposeStep(chip, [lanes, stops]) {
  const order = chip.dataset.stop;
  const here = { vehicle: vanOf(chip), position: chipsOn(vanOf(chip)).indexOf(chip) };
  const { vehicle, position } = proposal?.order === order ? { ...proposal, ...proposal.answer } : here;
  const open = laneNumbers().filter((number) => number === vehicle || !laneOf(number).matches(".locked"));
  const next = open[open.indexOf(vehicle) + lanes];
  if (lanes && next !== undefined) propose(order, next, null);
  const isInside = position !== null && position + stops >= 0 && position + stops <= chipsOn(vehicle, order).length;
  if (stops && vehicle && isInside) propose(order, vehicle, position + stops);
}

function pressOnStop(chip, { key, shiftKey }) {
  const order = chip.dataset.stop;
  const does = {
    b: () => propose(order, null, null),
    delete: () => propose(order, 0, null),
    p: () => edit("pin", { orders: [order], pinned: !chip.matches(".pinned") }),
    l: () => chip.closest(".lane").querySelector(".lock")?.click(),
  };
  const act = STEPS[key] ? () => (shiftKey ? proposeStep : chooseNeighbour)(chip, STEPS[key]) : does[key.toLowerCase()];
  act?.();
  return Boolean(act);
}

/** Returns whether the key did something. */
function pressKey(event) {
  const { key, target } = event;
  if (key === "Escape") {
    if (!proposal && !picking && !held && focus.tab === "plan" && (focus.stop || focus.van)) choose({ stop: "", van: 0 });
    release();
    discard();
    pick(null);
  }
  if (target.matches("input:not([type=checkbox]), select") || target.isContentEditable || event.defaultPrevented) return false;
  if (event.ctrlKey || event.metaKey) {
    const button = { z: event.shiftKey ? "redo" : "undo", y: "redo" }[key.toLowerCase()];
    byId(button)?.click();
    return Boolean(button);
  }
  if (key === "Enter" && proposal && target.id !== "discard") return keep() ?? true;
  if (key === "Enter" && target.matches(":is(tr, li)[data-stop]")) return Boolean(chooseStop(target.dataset.stop));
  const chip = focus.tab === "plan" && !event.altKey && (target.closest(".chip") ?? chipOf(focus.stop));
  return Boolean(chip) && pressOnStop(chip, event);
}

document.addEventListener("keydown", (event) => pressKey(event) && event.preventDefault());

/** Stops that do not hold every word fade, and Enter goes to the next that does. */
function find() {
  const words = plainText(byId("find")?.value ?? "").split(/\s+/).filter(Boolean);
  const chips = [...byId("board").querySelectorAll(".chip")];
  for (const chip of chips) chip.classList.toggle("faded", !words.every((word) => plainText(chip.title).includes(word)));
  return chips.filter((chip) => !chip.matches(".faded"));
}

onAny("#find", "input", find);
addEventListener("shown", () => byId("find")?.value && find());
onAny("#find", "keydown", (_, { key }) => {
  const found = key === "Enter" ? find() : [];
  if (found.length) chooseStop(found[(found.indexOf(chipOf(focus.stop)) + 1) % found.length].dataset.stop);
});
