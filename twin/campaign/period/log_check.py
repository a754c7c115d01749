"""What the twin foretold for the user's plans, beside what the log says happened.

The logged dates are dealt into folds. Each fold is foretold by a twin that learned from the others alone, on top of the
days that were simulated before any learning. So no date reaches its own forecast, and nothing is simulated again.
"""

import datetime as dt
from dataclasses import replace
from functools import partial

import pandas as pd

from twin.campaign.period import log_steps
from twin.campaign.period.options import Option, Turn
from twin.campaign.period.trials import Cell, Trials
from twin.clock import DAY_S
from twin.learning.logs import logged_s
from twin.pipeline import Step
from twin.pipeline.city_steps import CitySteps
from twin.pipeline.steps import learning

FOLDS = 5


def foretold_dates(trials: Trials, given: Option) -> pd.DataFrame:
    """A row for each date of the given plan that the log has. Empty without a log that has other dates too."""
    wiring, dates = trials.wiring, [turn.date for turn in given.turns if turn.date and turn.search == 1]
    if not dates or not (logged := wiring.city(given, dates[0]).logs.stops):
        return pd.DataFrame()
    logged_days = set((logged_s(wiring.checker.maps.get(logged)) // DAY_S).dropna())
    days = {date: day for date in dates if (day := dt.date.fromisoformat(date).toordinal()) in logged_days}
    if len(logged_days) < 2:
        return pd.DataFrame()
    # Every fifth working day would always be the same day of the week.
    fold_of = {date: (number + number // FOLDS) % FOLDS for number, date in enumerate(days)}
    option = given.with_fleet(given.name, lambda fleet: fleet.update(share_vans=False))  # as the vans really went
    hours_s = option.scenario.fleet.span_s

    def wire(date: str) -> Step:
        unseen = [
            day + more
            for own, day in days.items()
            for more in range(1 + (hours_s[1] > DAY_S))
            if fold_of[own] == fold_of[date]
        ]
        steps = wiring.date(option, Turn(date), _blind_to(wiring.city(option, date), unseen))
        times = steps.city.times
        terms = times.network, times.cube, steps.work.orders, logged, days[date], hours_s
        return log_steps.foretell(steps.evaluation.morning, *terms)

    stops = trials.gathered([Cell(option, Turn(date), partial(wire, date)) for date in days])
    return _by_date(stops) if len(stops) else pd.DataFrame()


def _blind_to(city: CitySteps, days: list[int]) -> CitySteps:
    times, logs, prior = city.times, city.logs, city.times.prior_cube
    assert times.learned, "a log always teaches"
    observed = log_steps.journeys_without(logs.observed, days)
    learned = replace(times.learned, inputs=times.learned.inputs | {"observed": observed})
    alignment = learning.align_days(prior, prior, learned)
    cube = learning.cube_with_corrections(prior, alignment, learned)
    times = times._replace(cube=cube, network=learning.network_of(city.network, cube), learned=learned)
    return replace(city, times=times, logs=logs._replace(stops=log_steps.stops_without(logs.stops, days)))


def _by_date(stops: pd.DataFrame) -> pd.DataFrame:
    """A route's time runs from its planned departure to the end of the last of its stops that the log has."""
    routes = stops.groupby(["date", "vehicle"])[["foretold_leave_s", "departure_s", "depart_s"]].max()
    hours_s = routes[["foretold_leave_s", "departure_s"]].sub(routes["depart_s"], axis=0).groupby("date").sum()
    stops = stops.assign(
        is_late=stops["arrival_s"] > stops["due_s"],
        is_in_range=stops["arrival_s"].between(stops["low_s"], stops["high_s"]),
        error_s=(stops["median_s"] - stops["arrival_s"]).abs(),
    )
    dates = stops.groupby("date").agg(
        stops=("order", "size"),
        foretold_late_stops=("late_chance", "sum"),
        logged_late_stops=("is_late", "sum"),
        arrival_error_s=("error_s", "mean"),
        in_range_share=("is_in_range", "mean"),
    )
    return dates.join(hours_s.set_axis(["foretold_route_s", "logged_route_s"], axis=1)).reset_index()
