// Finding an order by its id, name or address, with its van and promise under the plan that is shown.

const MOST_FOUND = 8;

const searched = pageData.search.orders.map((order, index) => ({
  ...order,
  index,
  text: plainText(`${order.id} ${order.name} ${order.place}`),
}));

/** Those that hold every word. An order whose id is the whole query comes first. */
function findOrders(query) {
  const words = plainText(query).split(/\s+/);
  const isTheId = (order) => plainText(order.id) === plainText(query);
  return searched.filter(({ text }) => words.every((word) => text.includes(word))).sort((a, b) => isTheId(b) - isTheId(a));
}

function foundItem({ id, name, place, index }) {
  const { van, promise, atRisk, words } = pageData.search.answers[scene.plans.indexOf(scene.plan)][index];
  const [item, order, answer] = [element("li"), element("div"), element("div")];
  const link = Object.assign(element("a", name ? `${id} · ${name}` : id), { href: "#map", title: "Show on the map" });
  link.addEventListener("click", () => showOrder(id));
  order.append(link, element("small", place));
  if (atRisk) answer.append(Object.assign(element("span", "at risk"), { className: "risk" }), " ");
  answer.append(...(van ? [element("strong", `${van}. ${promise}.`), element("small", words)] : [element("strong", words)]));
  item.append(order, answer);
  return item;
}

function showFound() {
  const query = byId("query").value.trim();
  const found = query ? findOrders(query) : [];
  byId("found").replaceChildren(...found.slice(0, MOST_FOUND).map(foundItem));
  let count = "";
  if (query && !found.length) count = "No order matches.";
  if (found.length > MOST_FOUND) count = `The first ${MOST_FOUND} of ${found.length} orders. Type more to narrow them.`;
  byId("found-count").textContent = count;
}

if (byId("query")) {
  on("query", "input", showFound);
  for (const radio of document.getElementsByName("policy")) radio.addEventListener("change", showFound);
}
