// Choosing a stop with the pointer, and dragging it from the board, a list or the map.

const DRAG_PX = 5;
let held = null; // { order, from, isDragged }
let pressedAt = null;

const hasMoved = (event, [x, y]) => Math.hypot(event.clientX - x, event.clientY - y) > DRAG_PX;
const onTheMap = (node) => node?.matches("#map-frame, #map-frame canvas");

function stopUnder(event, node = event.target) {
  return onTheMap(node) ? planMap.near(planMap.view.pixelOf(event))[0]?.id : node?.closest("[data-stop]")?.dataset.stop;
}

/** The van and the position that a drop here means; null if it means none. */
function targetUnder(event, order) {
  const node = document.elementFromPoint(event.clientX, event.clientY);
  const middle = (chip) => chip.getBoundingClientRect().x + chip.offsetWidth / 2;
  if (node?.closest(".lane[data-van]")) {
    const vehicle = vanOf(node);
    const isAnywhere = !vehicle || node.closest(".who");
    return [vehicle, isAnywhere ? null : chipsOn(vehicle, order).filter((chip) => middle(chip) < event.clientX).length];
  }
  const other = stopUnder(event, node);
  const vehicle = other && other !== order && vanOf(chipOf(other));
  if (!vehicle) return null;
  const row = node.closest("tr")?.getBoundingClientRect();
  const isBefore = row && event.clientY < row.y + row.height / 2;
  return [vehicle, chipsOn(vehicle, order).indexOf(chipOf(other)) + (isBefore ? 0 : 1)];
}

function press(event) {
  pressedAt = [event.clientX, event.clientY];
  const order = event.button === 0 && !picking && stopUnder(event);
  // A finger scrolls, and moves a stop with the list under its name.
  if (!order || focus.tab !== "plan" || event.pointerType === "touch" || !chipOf(order)) return;
  event.stopPropagation(); // or the map would move
  held = { order, isDragged: false };
  pickUp(order);
}

function drag(event) {
  if (!held || !(held.isDragged ||= hasMoved(event, pressedAt))) return;
  if (focus.stop !== held.order) Object.assign(focus, { stop: held.order }) && markChosen();
  Object.assign(byId("ghost"), { hidden: false, textContent: held.order });
  byId("ghost").style.translate = `${event.clientX + 12}px ${event.clientY + 12}px`;
  document.body.classList.add("dragging");
  const target = targetUnder(event, held.order);
  if (target) propose(held.order, ...target);
  else discard();
}

function release() {
  held = null;
  byId("ghost").hidden = true;
  document.body.classList.remove("dragging");
}

function click(event) {
  if (event.detail && pressedAt && hasMoved(event, pressedAt)) return;
  if (onTheMap(event.target) && takesPoint(planMap.metresAt(event))) return;
  const order = stopUnder(event);
  if (order && order !== proposal?.order) discard();
  if (order) chooseStop(order);
  if (order && onTheMap(event.target)) chipOf(order)?.focus({ preventScroll: true });
}

document.addEventListener("pointerdown", press, { capture: true });
document.addEventListener("pointermove", drag);
document.addEventListener("pointerup", release);
document.addEventListener("pointercancel", release);
document.addEventListener("click", click);
onAny("[data-stop]", "pointerover", (node) => held || planMap.pointAt({ id: node.dataset.stop }));
onAny("[data-stop]", "pointerout", () => planMap.pointAt(null));
