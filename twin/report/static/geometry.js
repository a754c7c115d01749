// Lines in metres east and north of the map's centre.

/** The points of a line that is stored as steps: x, y, dx, dy, … */
function unpack(steps) {
  const points = [];
  for (let k = 0, x = 0, y = 0; k < steps.length; k += 2) points.push([(x += steps[k]), (y += steps[k + 1])]);
  return points;
}

function distance(a, b) {
  return Math.hypot(a[0] - b[0], a[1] - b[1]);
}

/** How far along the line each of its points lies. */
function mileage(points) {
  let total = 0;
  return points.map((point, k) => (total += k ? distance(points[k - 1], point) : 0));
}

function pointAlong(points, mileageM, alongM) {
  const next = mileageM.findIndex((metres) => metres > alongM);
  if (next < 0) return points.at(-1);
  const share = (alongM - mileageM[next - 1]) / (mileageM[next] - mileageM[next - 1]);
  return points[next - 1].map((from, axis) => from + share * (points[next][axis] - from));
}

function boundsOf(points) {
  const low = [Infinity, Infinity];
  const high = [-Infinity, -Infinity];
  for (const point of points) {
    for (const axis of [0, 1]) {
      low[axis] = Math.min(low[axis], point[axis]);
      high[axis] = Math.max(high[axis], point[axis]);
    }
  }
  return { low, high };
}

/** A line on the screen, moved to the right of its direction, so that both ways of a street show. */
function keepRight(pixels, offset) {
  return pixels.map(([x, y], k) => {
    const [before, after] = [pixels[k - 1] ?? pixels[k], pixels[k + 1] ?? pixels[k]];
    const scale = offset / (distance(before, after) || 1);
    return [x - (after[1] - before[1]) * scale, y + (after[0] - before[0]) * scale];
  });
}
