// Asking what a new order would cost, and taking it.

let clickedAt = null; // the point of the map that stands for its address

function newOrder() {
  const order = { at: clickedAt, cells: {} };
  for (const [name, value] of new FormData(byId("order-form"))) {
    if (name.startsWith("cells.")) order.cells[name.slice("cells.".length)] = value;
    else order[name] = value;
  }
  return order;
}

function forgetNewOrder() {
  clickedAt = null;
  planMap.change({ newOrderAt: null });
}

function forgetOffers() {
  byId("offers")?.replaceChildren();
}

async function takeOrder(offer, tab) {
  if (!(await edit("add_order", { order: newOrder(), ...offer }))) return;
  forgetNewOrder();
  choose({ tab, stop: "", van: offer.vehicle ?? 0 });
}

onAny("#order-form", "submit", (form) => {
  if (form.matches("[data-adds-only]")) return takeOrder({ window: newOrder().window, vehicle: null, position: null }, "day");
  forgetOffers();
  const order = newOrder();
  inTurn(async () => {
    const { html, at } = await post("price_order", { order });
    if (!byId("offers") || JSON.stringify(order) !== JSON.stringify(newOrder())) return;
    byId("offers").innerHTML = html;
    byId("offers").scrollIntoView({ block: "nearest" });
    planMap.change({ newOrderAt: at });
    say("");
  });
});
onAny("#order-form", "input", (_, { target }) => {
  if (target.name === "address") forgetNewOrder();
  if (!["name", "id"].includes(target.name)) forgetOffers();
});
onAny("[data-offer]", "click", (button) => takeOrder(JSON.parse(button.dataset.offer), "plan"));
addEventListener("revised", forgetOffers);
