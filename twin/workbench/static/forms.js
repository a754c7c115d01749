// Buttons, files, cells and forms.

const MOST_UPLOAD_MB = 20;
const STREET_SCALE = 0.6; // pixels a metre, at which one can tell where an address lies
let picking = null; // the edit that waits for a point of the map

function pick(button) {
  picking = button && { name: button.dataset.pick, terms: { ...JSON.parse(button.dataset.with), ...(button.form && { texts: typedIn(button.form) }) } };
  byId("picking").hidden = !picking;
  byId("map-frame").classList.toggle("picking", Boolean(picking));
}

/** Returns whether anything was waiting for a click on the map. */
function takesPoint(at) {
  if (picking) {
    if (picking.terms.texts) byId("fleet-form").reset();
    edit(picking.name, { ...picking.terms, at });
    pick(null);
    return true;
  }
  if (!byId("order-form")) return false;
  clickedAt = at;
  planMap.change({ newOrderAt: at });
  if (!byId("order-form").matches("[data-adds-only]")) byId("order-form").requestSubmit();
  return true;
}

/** Only the fields that the user has changed, so that another tab's changes to the others stay. */
function typedIn(form) {
  const changed = [...form.querySelectorAll("input")].filter((input) => input.value !== input.defaultValue);
  return Object.fromEntries(changed.map((input) => [input.name, input.value]));
}

function upload(kind, file) {
  if (!file) return;
  if (file.size > MOST_UPLOAD_MB * 1e6) return say(`${file.name} is over the limit of ${MOST_UPLOAD_MB} MB; save only the table.`, true);
  inTurn(async () => {
    await ask(`upload/${kind}?${new URLSearchParams({ name: file.name })}`, { body: file, type: "application/octet-stream" });
    Object.assign(focus, { tab: kind, stop: "", van: 0 });
    await refresh();
  });
}

onAny("[data-tab]", "click", (node, event) => {
  event.preventDefault();
  discard();
  pick(null);
  forgetNewOrder();
  choose({ tab: node.dataset.tab, stop: "", van: 0 });
});
onAny("[data-choose-van]", "click", (node) => choose({ tab: "plan", stop: "", van: Number(node.dataset.chooseVan) }));
onAny("[data-edit]", "click", (node) => edit(node.dataset.edit, JSON.parse(node.dataset.with)));
onAny("[data-pick]", "click", pick);
on("stop", "click", () => post("stop").catch(showRefusal));
onAny("#stretch", "click", () => {
  const { style } = byId("board");
  style.setProperty("--stretch", { "": 2, 2: 4, 4: "" }[style.getPropertyValue("--stretch")]);
  revealChosen();
});

onAny("[data-upload]", "change", (input) => {
  upload(input.dataset.upload, input.files[0]);
  input.value = "";
});
document.addEventListener("dragover", (event) => event.preventDefault());
document.addEventListener("drop", (event) => {
  event.preventDefault();
  upload(event.target.closest("[data-drop]")?.dataset.drop ?? "orders", event.dataTransfer.files[0]);
});

onAny("#sheet select", "change", (select) => edit("map_column", { heading: select.name, column: select.value }));
for (const event of ["focusin", "click"]) {
  onAny("#sheet tbody", event, (row, { target }) => {
    focus.stop = row.dataset.order;
    planMap.reveal(focus.stop, target.closest(".remarks, [data-pick]") ? STREET_SCALE : 0);
    markChosen();
  });
}
onAny("#sheet td[data-place]", "focusin", (cell) => (cell.dataset.saved = cell.textContent));
onAny("#sheet td[data-place]", "focusout", (cell) => {
  const [row, place, text] = [Number(cell.closest("tbody").dataset.row), Number(cell.dataset.place), cell.textContent];
  if (!isRewriting && text !== cell.dataset.saved) edit("edit_cell", { row, place, text }).then((isMade) => isMade || (cell.textContent = cell.dataset.saved));
});
onAny("#sheet td[data-place]", "keydown", (cell, event) => {
  if (event.key === "Escape") cell.textContent = cell.dataset.saved;
  if (!["Enter", "Escape"].includes(event.key)) return;
  event.preventDefault();
  cell.blur();
});

onAny("form", "submit", (_, event) => event.preventDefault());
onAny("#fleet-form", "submit", (form) =>
  inTurn(async () => {
    await post("save_fleet", { texts: typedIn(form) });
    form.reset();
    await refresh();
  }),
);
