// A map of routes on the streets, with its tooltip. A subclass gives `vans`, `unserved` and `look`.

const REACH_PX = 12; // how near the pointer must come to a stop

function readRoute(van) {
  const points = unpack(van.line);
  const stops = van.stops.map((stop, k) => {
    const kerb = points[van.legEnds[stop.leg]];
    return { number: k + 1, kerb, at: stop.door ?? kerb, ...stop };
  });
  return { ...van, points, stops };
}

class StreetMap {
  routes = true;
  #streetsKey = "";
  #drawAsked = false;
  #pointedAt = null; // what the tooltip is about: an order's id, or a pixel

  constructor(data) {
    this.data = data;
    this.links = readLinks(data.streets);
    this.waters = data.waters.map(unpack);
    this.view = new Viewport(byId("map-frame"), () => this.change());
    on("zoom-in", "click", () => this.view.zoom(1.6));
    on("zoom-out", "click", () => this.view.zoom(1 / 1.6));
    on("zoom-fit", "click", () => this.fit());
    for (const event of ["pointermove", "click"]) {
      on("map-frame", event, (pointer) => this.pointAt({ pixel: this.view.pixelOf(pointer) }));
    }
    on("map-frame", "pointerleave", () => this.pointAt(null));
  }

  stateOf() {
    return "ahead";
  }

  factsOf(stop) {
    return stop.facts;
  }

  drawUnserved(pen, pixel) {
    drawCross(pen, pixel);
  }

  drawUnderRoutes() {}

  drawOverStops() {}

  /** However many changes come in one frame, the map is drawn once. */
  change(choices = {}) {
    Object.assign(this, choices);
    if (this.#drawAsked) return;
    this.#drawAsked = true;
    requestAnimationFrame(() => this.draw());
  }

  fit() {
    const lines = (this.vans.length ? this.vans : this.links).flatMap((line) => line.points);
    this.view.fit([...lines, ...[...this.data.bases, ...this.unserved].map((place) => place.at)]);
  }

  /** The orders that are drawn, each with its place and the lines of its tooltip. */
  get orders() {
    const stops = this.vans.flatMap((van) =>
      van.stops.map((stop) => ({
        id: stop.id,
        at: stop.at,
        lines: () => [stop.label, `${van.label}, stop ${stop.number}`, ...this.factsOf(stop)],
      })),
    );
    return [...stops, ...this.unserved.map(({ id, at, lines }) => ({ id, at, lines: () => lines }))];
  }

  /** Those of these places that are within reach of a pixel, the nearest first. */
  near(pixel, places = this.orders) {
    const gap = (place) => distance(this.view.toPixels(place.at), pixel);
    return places.filter((place) => gap(place) <= REACH_PX).sort((a, b) => gap(a) - gap(b));
  }

  pointAt(target) {
    this.#pointedAt = target;
    this.#showTooltip();
  }

  draw() {
    this.#drawAsked = false;
    const { view, data } = this;
    this.#drawStreets();
    const pen = view.blank(byId("vans"));
    for (const warning of data.addressWarnings) drawWarning(pen, view.toPixels(warning.at));
    for (const base of data.bases) drawDepot(pen, base.label, view.toPixels(base.at));
    for (const order of this.unserved) this.drawUnserved(pen, view.toPixels(order.at));
    drawStops(pen, view, this.vans, (stop) => this.stateOf(stop));
    this.drawOverStops(pen);
    this.#showTooltip();
  }

  /** Only when the view or the `look` of that layer has changed, so that playing stays smooth on a large map. */
  #drawStreets() {
    const { view, routes } = this;
    const key = JSON.stringify([view.size, view.centre, view.scale, routes, this.look]);
    if (key === this.#streetsKey) return;
    this.#streetsKey = key;
    const pen = view.blank(byId("streets"));
    const links = linksInView(view, this.links);
    drawWaters(pen, view, this.waters);
    drawRoads(pen, view, links);
    for (const zone of this.data.zones) drawZone(pen, view, zone);
    this.drawUnderRoutes(pen, links);
    drawNames(pen, view, links);
    if (routes) drawRoutes(pen, view, this.vans);
    drawScale(pen, view);
  }

  /** A tooltip's pixel and lines, for the order with this id or else for the one at this pixel; null if there is none. */
  #describe({ id, pixel }) {
    const chosen = this.orders.find((order) => order.id === id);
    pixel ??= chosen && this.view.toPixels(chosen.at);
    if (!pixel || !this.view.shows(pixel)) return null;
    const warnings = this.near(pixel, this.data.addressWarnings).flatMap((place) => place.lines);
    const lines = [...((chosen ?? this.near(pixel)[0])?.lines() ?? []), ...warnings];
    return lines.length ? { pixel, lines } : null;
  }

  /** It is written anew with every picture, so it never tells of another run or another place than the map does. */
  #showTooltip() {
    const [tooltip, described] = [byId("tooltip"), this.#pointedAt && this.#describe(this.#pointedAt)];
    tooltip.hidden = !described;
    if (!described) return;
    const { pixel, lines } = described;
    tooltip.replaceChildren(...lines.map((line) => element("div", line)));
    const [left, top] = [tooltip.offsetWidth, tooltip.offsetHeight].map((px, axis) =>
      pixel[axis] + 14 + px < this.view.size[axis] ? pixel[axis] + 14 : Math.max(pixel[axis] - 14 - px, 0),
    );
    Object.assign(tooltip.style, { left: `${left}px`, top: `${top}px` });
  }
}
