// Where each van is, and what it is doing, at a moment of a test run.

function formatClock(seconds) {
  const minutes = Math.round(seconds / 60);
  const pad = (value) => String(value).padStart(2, "0");
  return `${pad(Math.floor(minutes / 60) % 24)}:${pad(minutes % 60)}${minutes >= 1440 ? "+1" : ""}`;
}

function readTimes(packed) {
  if (!packed) return null;
  const [arrivalS, startS, leaveS, lateS] = packed;
  return { arrivalS, startS, leaveS, lateS };
}

function readVan(packed) {
  const van = readRoute(packed);
  const stops = van.stops.map((stop) => ({ ...stop, times: stop.times.map(readTimes) }));
  return { ...van, mileageM: mileage(van.points), stops };
}

/** The stops that it made in a run, and its reloads, handovers and breaks, in order. */
function haltsOn(van, run) {
  const made = van.stops.filter((stop) => stop.times[run]);
  const serving = made.map(({ leg, label, times }) => ({ leg, label, doing: `Serving ${label}`, ...times[run] }));
  return [...serving, ...(van.pauses[run] ?? [])].sort((a, b) => a.leg - b.leg);
}

/** The van's place and doing. It passes a stop that it did not make, and stays where it was last seen. */
function whereabouts(van, run, nowS) {
  let left = { timeS: van.departS[run], alongM: 0, at: van.points[0] };
  const driving = (alongM, arrivalS, doing) => {
    const share = (nowS - left.timeS) / (arrivalS - left.timeS);
    const at = pointAlong(van.points, van.mileageM, left.alongM + share * (alongM - left.alongM));
    return { at, doing, driving: true };
  };
  if (left.timeS === null) return { at: null, doing: "Did not leave" };
  if (nowS < left.timeS) return { at: null, doing: `Leaves at ${formatClock(left.timeS)}` };
  for (const { leg, label, doing, arrivalS, startS, leaveS } of haltsOn(van, run)) {
    const [at, alongM] = [van.points[van.legEnds[leg]], van.mileageM[van.legEnds[leg]]];
    if (nowS < arrivalS) return driving(alongM, arrivalS, `Driving to ${label}`);
    if (nowS < startS) return { at, doing: `Waiting at ${label}` };
    if (nowS < leaveS) return { at, doing, resting: doing === "On a break" };
    left = { timeS: leaveS, alongM, at };
  }
  const returnS = van.returnS[run];
  if (returnS === null) return { at: left.at, doing: `Last seen at ${formatClock(left.timeS)}; did not get back` };
  if (nowS < returnS) return driving(van.mileageM.at(-1), returnS, "Driving to the end of the route");
  return { at: null, doing: `Off duty since ${formatClock(returnS)}` };
}

function stopState(stop, run, nowS) {
  const times = stop.times[run];
  if (!times) return "missed";
  if (nowS < times.startS) return "ahead";
  return times.lateS ? "late" : "served";
}

function stopOutcome(stop, run) {
  const times = stop.times[run];
  if (!times) return "In this run: not made";
  const late = times.lateS < 60 ? `${times.lateS} s late` : `${(times.lateS / 60).toFixed(1)} min late`;
  return `In this run: arrived at ${formatClock(times.arrivalS)}${times.lateS ? `, ${late}` : ""}`;
}

function progress(van, run, nowS) {
  const states = van.stops.map((stop) => stopState(stop, run, nowS));
  const count = (wanted) => states.filter((state) => state === wanted).length;
  const faults = [count("late") && `${count("late")} late`, count("missed") && `${count("missed")} not made`];
  return [`${count("served") + count("late")} of ${states.length} served`, ...faults.filter(Boolean)].join(", ");
}

/** Whole hours that take in every departure and return; the fleet's hours if no van goes out. */
function replaySpanS(vans, hoursS) {
  const lastSeenS = (van) => van.stops.flatMap((stop) => stop.times.map((times) => times?.leaveS ?? null));
  const timesS = vans.flatMap((van) => [...van.departS, ...van.returnS, ...lastSeenS(van)]).filter((s) => s !== null);
  const sorted = timesS.length ? timesS.sort((a, b) => a - b) : hoursS;
  return [Math.floor(sorted[0] / 3600) * 3600, Math.ceil(sorted.at(-1) / 3600) * 3600];
}

/** The most telling first picture: many vans on the road, in a congested hour. */
function busiestMomentS(vans, [firstS, lastS], congestion) {
  const slowness = congestion.map((levels) => [...levels].reduce((sum, level) => sum + Number(level), 1));
  let best = { timeS: firstS, score: 0 };
  for (let timeS = firstS; timeS <= lastS; timeS += 300) {
    const driving = vans.filter((van) => whereabouts(van, 0, timeS).driving).length;
    const score = (driving + 0.1) * slowness[Math.floor(timeS / 3600) % 24];
    if (score > best.score) best = { timeS, score };
  }
  return best.timeS;
}
