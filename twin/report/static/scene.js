// The report's map: the plan, the test run and the moment that the reader has chosen.

class Scene extends StreetMap {
  run = 0;
  nowS = 0;
  congestion = true;
  onlyVan = null;

  constructor(data, onDrawn) {
    super(data);
    this.onDrawn = onDrawn;
    const withVans = (each) => ({ ...each, vans: each.vans.map(readVan) });
    this.plans = data.plans.map((plan) => ({ ...withVans(plan), runs: plan.runs?.map(withVans) }));
    this.plan = this.plans[0] ?? { policy: null, vans: [], unserved: [] };
    const style = getComputedStyle(byId("map"));
    this.slowColours = data.slowdowns.map((_, rank) => style.getPropertyValue(`--slow-${rank + 1}`));
  }

  /** A plan that changes has other vans in each run, which hold the times of that run alone. */
  get today() {
    const changed = this.plan.runs?.[this.run];
    return changed ? { ...changed, run: 0 } : { vans: this.plan.vans, replans: [], run: this.run };
  }

  get vans() {
    return this.onlyVan ? [this.onlyVan] : this.today.vans;
  }

  get unserved() {
    return this.plan.unserved;
  }

  get hour() {
    return Math.floor(this.nowS / 3600) % 24;
  }

  get look() {
    return [this.plan.policy, this.plan.runs && this.run, this.onlyVan?.label, this.congestion && this.hour];
  }

  stateOf(stop) {
    return stopState(stop, this.today.run, this.nowS);
  }

  factsOf(stop) {
    return [...stop.facts, stopOutcome(stop, this.today.run)];
  }

  drawUnderRoutes(pen, links) {
    if (this.congestion) drawCongestion(pen, this.view, links, this.data.streets.congestion[this.hour], this.slowColours);
  }

  drawOverStops(pen) {
    drawVans(pen, this.view, this.vans, this.today.run, this.nowS);
    this.onDrawn();
  }
}
