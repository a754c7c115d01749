// The workbench's map: the plan, the chosen van and stop, and the routes of a move that is not yet kept.

const FADED = "#b9c2cc";

class PlanMap extends StreetMap {
  allVans = [];
  unserved = [];
  van = 0;
  stop = "";
  trials = [];
  newOrderAt = null;
  #drawn = "";
  #version = 0;

  constructor() {
    super({ streets: { lines: [] }, waters: [], bases: [], zones: [], addressWarnings: [] });
    this.view.takesWheel = true;
  }

  showStreets({ streets, waters, key }) {
    this.change({ links: readLinks(streets), waters: waters.map(unpack), streetsKey: key });
    this.fit();
  }

  showPlan(plan) {
    if (this.#drawn === (this.#drawn = JSON.stringify(plan))) return;
    const known = new Set(this.orders.map(({ id }) => id));
    this.#version++;
    this.change({ data: plan, allVans: plan.vans.map(readRoute), unserved: plan.unserved });
    byId("credit").hidden = !plan.isFromOsm;
    if (this.orders.length && !this.orders.some(({ id }) => known.has(id))) this.fit(); // another day's
  }

  /** The chosen van lies on top, and the others fade unless a move concerns them. */
  get vans() {
    const stands = ({ vehicle }) => !this.van || vehicle === this.van || this.trials.some((trial) => trial.vehicle === vehicle);
    const faded = (van) => ({ ...van, colour: FADED, stops: van.stops.map((stop) => ({ ...stop, atRisk: false })) });
    return [...this.allVans.filter((van) => !stands(van)).map(faded), ...this.allVans.filter(stands)];
  }

  get look() {
    return [this.streetsKey, this.#version, this.van, this.trials.map((trial) => trial.vehicle)];
  }

  fit() {
    const points = [...this.allVans.flatMap((van) => van.points), ...[...this.data.bases, ...this.unserved].map(({ at }) => at)];
    if (points.length || this.links.length) this.view.fit(points.length ? points : this.links.flatMap((link) => link.points));
  }

  stateOf(stop) {
    return stop.isDone ? "served" : "ahead";
  }

  /** Before there is a plan, an order without a van is nothing to worry about. */
  drawUnserved(pen, pixel) {
    if (this.allVans.length) drawCross(pen, pixel);
    else drawDisc(pen, pixel, 4, INK, "#fff", 1);
  }

  /** Bring an order into view, at this many pixels a metre or more. */
  reveal(id, scale = 0) {
    const at = this.orders.find((order) => order.id === id)?.at;
    if (at && (scale || !this.view.shows(this.view.toPixels(at)))) this.view.moveTo(at, Math.max(this.view.scale, scale));
  }

  metresAt(event) {
    const [{ centre, size, scale }, [x, y]] = [this.view, this.view.pixelOf(event)];
    return [centre[0] + (x - size[0] / 2) / scale, centre[1] - (y - size[1] / 2) / scale];
  }

  drawOverStops(pen) {
    pen.setLineDash([2, 5]);
    strokeLines(pen, this.trials.map((trial) => keepRight(unpack(trial.line).map(this.view.toPixels), 1)), INK, 2.2);
    pen.setLineDash([]);
    const chosen = this.orders.find((order) => order.id === this.stop);
    if (chosen) drawDisc(pen, this.view.toPixels(chosen.at), 14, "#ffd54a55", INK, 2.5);
    if (this.newOrderAt) drawTag(pen, "New order", this.view.toPixels(this.newOrderAt), WARNING);
  }
}

const planMap = new PlanMap();
