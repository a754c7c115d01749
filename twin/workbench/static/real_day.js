// Noting what the vans have done, and asking for a re-plan.

const wallClock = () => new Date().toTimeString().slice(0, 5);
const now = () => byId("now").value.trim() || wallClock();

function minutesOf(clock) {
  const [, hours, minutes, isNextDay] = clock.match(/(\d+)\D?(\d\d)?(\+1)?/) ?? [];
  return 60 * hours + Number(minutes ?? 0) + (isNextDay ? 1440 : 0);
}

/** The field goes back to what is saved, which the answer then replaces. */
function takeText(input) {
  const text = input.value.trim();
  input.value = input.defaultValue;
  return text;
}

onAny(".field-van tr input", "change", (input) => {
  const [row, isTicked] = [input.closest("tr"), input.type === "checkbox"];
  let times = [...row.querySelectorAll(".clock")].map(takeText);
  if (isTicked) times = input.checked ? [times[0], times[1] || now()] : ["", ""];
  edit("mark", { times: { [row.dataset.order]: times } }).then((isMade) => isMade || (input.checked = input.defaultChecked));
});
onAny(".field-van .down", "change", (input) => edit("mark_breakdown", { vehicle: vanOf(input), until: takeText(input) }));
onAny(".as-planned", "click", (button) => {
  const open = [...button.closest(".field-van").querySelectorAll("tbody tr:not(:has(:checked))")];
  const planned = open.map((row) => [row.dataset.order, row.dataset.planned.split(" ")]);
  const due = planned.filter(([, [, end]]) => minutesOf(end) <= minutesOf(now()));
  if (due.length) edit("mark", { times: Object.fromEntries(due) });
  else say(`No open stop of this van was planned to end by ${now()}.`);
});
onAny("#now-form", "submit", () => edit("replan", { now: now() }));
setInterval(() => byId("now")?.setAttribute("placeholder", wallClock()), 500);
