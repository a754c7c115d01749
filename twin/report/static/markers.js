// The moving layer of the map: the depot, the stops and the vans.

const INK = "#17222e";
const LATE = "#bb2a2a";
const WARNING = "#a86a00";
const ZONE = "#2c7a6b";
const MOST_NUMBERED = 150; // with more stops in view, they are drawn as plain dots

function fillAndOutline(pen, fill, outline, width) {
  Object.assign(pen, { fillStyle: fill, strokeStyle: outline, lineWidth: width });
  pen.fill();
  pen.stroke();
}

function writeOnMarker(pen, text, [x, y], colour, sizePx) {
  Object.assign(pen, { font: `bold ${sizePx}px ${FONT}`, fillStyle: colour }).fillText(text, x, y + 0.5);
}

function drawTag(pen, text, [x, y], colour) {
  pen.font = `bold 11px ${FONT}`;
  const width = pen.measureText(text).width + 12;
  pen.beginPath();
  pen.roundRect(x - width / 2, y - 27, width, 19, 4);
  fillAndOutline(pen, colour, "#fff", 1.5);
  pen.beginPath();
  for (const corner of [[x - 5, y - 10], [x, y - 2], [x + 5, y - 10]]) pen.lineTo(...corner);
  pen.fill();
  writeOnMarker(pen, text, [x, y - 17.5], "#fff", 11);
}

function drawCross(pen, [x, y]) {
  const arms = [[[x - 5, y - 5], [x + 5, y + 5]], [[x - 5, y + 5], [x + 5, y - 5]]];
  strokeLines(pen, arms, "#fff", 6);
  strokeLines(pen, arms, INK, 2.5);
}

function drawDisc(pen, pixel, radius, fill, outline, width = 1.6) {
  pen.beginPath();
  pen.arc(...pixel, radius, 0, 2 * Math.PI);
  fillAndOutline(pen, fill, outline, width);
}

function drawStops(pen, view, vans, stateOf) {
  const stops = vans
    .flatMap((van) => van.stops.map((stop) => ({ van, stop, pixel: view.toPixels(stop.at) })))
    .filter(({ pixel }) => view.shows(pixel))
    .sort((a, b) => a.stop.atRisk - b.stop.atRisk); // those at risk lie on top
  const numbered = stops.length <= MOST_NUMBERED;
  pen.setLineDash([2, 3]);
  for (const { van, stop, pixel } of stops.filter(({ stop }) => stop.door)) {
    strokeLines(pen, [[view.toPixels(stop.kerb), pixel]], van.colour, 1.5);
  }
  pen.setLineDash([]);
  for (const { van, stop, pixel } of stops) {
    const state = stateOf(stop);
    if (state === "missed") {
      drawCross(pen, pixel);
      continue;
    }
    if (stop.atRisk) drawDisc(pen, pixel, numbered ? 11 : 7, "#fff", LATE, 2.5);
    const fill = { ahead: "#fff", served: van.colour, late: LATE }[state];
    drawDisc(pen, pixel, numbered ? 7.5 : 3.5, fill, state === "ahead" ? van.colour : "#fff");
    if (numbered) writeOnMarker(pen, stop.number, pixel, state === "ahead" ? van.colour : "#fff", 9);
  }
}

function drawWarning(pen, pixel) {
  drawDisc(pen, pixel, 13, "#e9b44c55", WARNING);
}

function drawZone(pen, view, { label, rings }) {
  const outlines = rings.map((ring) => unpack(ring).map((point) => view.toPixels(point)));
  pen.beginPath();
  for (const outline of outlines) {
    pen.moveTo(...outline[0]);
    for (const pixel of outline) pen.lineTo(...pixel);
    pen.closePath();
  }
  Object.assign(pen, { fillStyle: `${ZONE}1a`, strokeStyle: ZONE, lineWidth: 1.5 });
  pen.fill("evenodd");
  pen.stroke();
  const [x, y] = outlines.flat().reduce((lowest, pixel) => (pixel[1] > lowest[1] ? pixel : lowest));
  writeOnMarker(pen, label, [x, y + 10], ZONE, 12);
}

function drawDepot(pen, label, [x, y]) {
  pen.beginPath();
  pen.rect(x - 5, y - 5, 10, 10);
  fillAndOutline(pen, INK, "#fff", 1.5);
  drawTag(pen, label, [x, y - 4], INK);
}

function drawVans(pen, view, vans, run, nowS) {
  for (const van of vans) {
    const { at, resting } = whereabouts(van, run, nowS);
    if (!at) continue;
    const [x, y] = view.toPixels(at);
    drawDisc(pen, [x, y], 4.5, van.colour, "#fff");
    drawTag(pen, resting ? `${van.label} · break` : van.label, [x, y - 4], van.colour);
  }
}
