// Which part of the map is in view, and moving it by pointer, wheel and keys.

const PIXELS_PER_METRE = { least: 0.002, most: 4 };
const FIT_MARGIN_PX = 36;

class Viewport {
  centre = [0, 0];
  scale = 1;
  takesWheel = false; // even without the focus, on a page that does not scroll
  #fitted = null; // the points to keep in view, until the reader moves the map

  constructor(frame, onChange) {
    this.frame = frame;
    this.onChange = onChange;
    this.size = [frame.clientWidth, frame.clientHeight];
    new ResizeObserver(() => this.#resize()).observe(frame);
    this.#listenToPointer();
    frame.addEventListener("keydown", (event) => this.#press(event));
  }

  toPixels = ([x, y]) => [
    this.size[0] / 2 + (x - this.centre[0]) * this.scale,
    this.size[1] / 2 - (y - this.centre[1]) * this.scale,
  ];

  pixelOf(event) {
    const box = this.frame.getBoundingClientRect();
    return [event.clientX - box.left, event.clientY - box.top];
  }

  shows([x, y]) {
    return x >= 0 && y >= 0 && x <= this.size[0] && y <= this.size[1];
  }

  fit(points) {
    const { low, high } = boundsOf(points);
    const scales = this.size.map((px, axis) => (px - 2 * FIT_MARGIN_PX) / Math.max(high[axis] - low[axis], 300));
    this.moveTo([(low[0] + high[0]) / 2, (low[1] + high[1]) / 2], Math.min(...scales));
    this.#fitted = points;
  }

  moveTo(centre, scale) {
    this.centre = centre;
    this.scale = Math.min(Math.max(scale, PIXELS_PER_METRE.least), PIXELS_PER_METRE.most);
    this.#fitted = null;
    this.onChange();
  }

  pan(dx, dy) {
    this.moveTo([this.centre[0] - dx / this.scale, this.centre[1] + dy / this.scale], this.scale);
  }

  /** The place under `pixel` stays there. */
  zoom(factor, pixel = this.size.map((px) => px / 2)) {
    const [dx, dy] = pixel.map((px, axis) => px - this.size[axis] / 2);
    this.pan(-dx, -dy);
    this.moveTo(this.centre, this.scale * factor);
    this.pan(dx, dy);
  }

  /** A cleared canvas to draw on in CSS pixels, at twice the resolution or more so that it prints well. */
  blank(canvas) {
    const density = Math.max(devicePixelRatio, 2);
    const [width, height] = this.size.map((px) => Math.round(px * density));
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    const pen = canvas.getContext("2d");
    pen.setTransform(density, 0, 0, density, 0, 0);
    pen.clearRect(0, 0, ...this.size);
    return Object.assign(pen, { lineCap: "round", lineJoin: "round", textAlign: "center", textBaseline: "middle" });
  }

  #resize() {
    this.size = [this.frame.clientWidth, this.frame.clientHeight];
    if (this.#fitted) this.fit(this.#fitted);
    this.onChange();
  }

  #listenToPointer() {
    const { frame } = this;
    const onMap = (event) => !event.target.closest("button");
    let held = null;
    frame.addEventListener("pointerdown", (event) => {
      if (!onMap(event) || !event.isPrimary) return;
      frame.setPointerCapture(event.pointerId);
      held = this.pixelOf(event);
    });
    frame.addEventListener("pointermove", (event) => {
      if (!held || !event.isPrimary) return;
      const pixel = this.pixelOf(event);
      this.pan(pixel[0] - held[0], pixel[1] - held[1]);
      held = pixel;
    });
    frame.addEventListener("lostpointercapture", () => (held = null));
    frame.addEventListener("dblclick", (event) => onMap(event) && this.zoom(2, this.pixelOf(event)));
    frame.addEventListener("wheel", (event) => this.#wheel(event), { passive: false });
  }

  #wheel(event) {
    // A reader who is only scrolling past must not be caught by the map.
    if (!this.takesWheel && !event.ctrlKey && !this.frame.contains(document.activeElement)) return;
    event.preventDefault();
    this.zoom(2 ** (-event.deltaY / (event.ctrlKey ? 100 : 300)), this.pixelOf(event));
  }

  #press(event) {
    const step = { ArrowLeft: [60, 0], ArrowRight: [-60, 0], ArrowUp: [0, 60], ArrowDown: [0, -60] }[event.key];
    const factor = { "+": 1.5, "=": 1.5, "-": 1 / 1.5 }[event.key];
    if (event.ctrlKey || event.metaKey || !(step || factor)) return;
    event.preventDefault();
    if (step) this.pan(...step);
    else this.zoom(factor);
  }
}
