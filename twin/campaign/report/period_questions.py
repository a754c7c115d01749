"""How many vans, which depot, and who is expensive to serve?"""

from collections.abc import Iterator

import pandas as pd

from twin.campaign.period.customer_steps import WIDER_S
from twin.campaign.period.depots import DepotSearch
from twin.campaign.period.findings import Findings
from twin.campaign.period.fleet_size import FleetSizes
from twin.campaign.period.trials import compare
from twin.campaign.report.amounts import Action, Amounts, Part, figures_of, listed, over, quoted
from twin.campaign.report.blocks import Bar, Bars, Block, Charts, Heading, TableBlock, Text
from twin.campaign.report.charts import Point, Series, chart
from twin.campaign.report.period_options import service_figures
from twin.campaign.report.site_map import named_depots, site_map
from twin.report.wording import counted, minutes, number

_MOST_LISTED = 10
_MOST_SITES_SHOWN = 5


def question_parts(findings: Findings, amounts: Amounts) -> Iterator[Part]:
    if findings.fleet:
        yield _fleet_part(findings.fleet, " ".join(_given_needs(findings)), amounts)
    if findings.depots:
        yield _depot_part(findings, findings.depots, amounts)
    if len(findings.customers):
        yield _customer_part(findings.customers, len(findings.present.dates), amounts)


def _given_needs(findings: Findings) -> Iterator[str]:
    """A fleet that is cut to the twin's routes may be too small for the user's own."""
    for pair in findings.planners[:1]:
        theirs, ours = (round(pair.dates[side, "vans"].max()) for side in ("theirs", "ours"))
        if theirs > ours:
            yield f"This assumes the twin's routes: {quoted(pair.theirs.option.name)} uses up to {theirs} vans."


def _close_to_best(fleet: FleetSizes) -> list[str]:
    others = (size for size in fleet.sizes if size is not fleet.best and size.vans != fleet.van.vehicles)
    compared = {size.vans: compare(size.trial, fleet.best.trial) for size in others}
    return [str(vans) for vans, own in compared.items() if own and own.cost.verdict == "too few days to tell"]


def _fleet_part(fleet: FleetSizes, caveat: str, amounts: Amounts) -> Part:
    best, now, dates = fleet.best, fleet.van.vehicles, len(fleet.best.trial.dates)
    vans = counted(best.vans, f"{quoted(fleet.van.name)} van" if fleet.van.name else "van")
    change = Action(f"Run {vans} in place of {now}", best.difference, caveat)
    serves_more = best.trial.unserved < next(size.trial.unserved for size in fleet.sizes if size.vans == now)
    if best.vans == now:
        answer = f"Keep the {vans}. No other number that serves as many orders is cheaper."
    elif serves_more:
        answer = f"It takes {vans} to serve the orders that {now} leave out."
    else:
        answer = f"The cheapest fleet has {vans} in place of {now}, which {amounts.outcome(best.difference)}."
    answer += f" That is enough on {best.enough_dates} of {counted(dates, 'date')}"
    fills_in = best.enough_dates < dates and fleet.other_types
    answer += f", and {listed(list(map(quoted, fleet.other_types)))} vans cover the rest." if fills_in else "."
    if close := _close_to_best(fleet):
        answer += f" A fleet of {' or '.join(close)} does not differ clearly from it in cost."
    actions = [change] * (best.difference.is_saving or serves_more)
    return Part("How many vans?", f"{answer} {caveat}".rstrip(), list(_fleet_blocks(fleet, amounts)), actions)


def _fleet_blocks(fleet: FleetSizes, amounts: Amounts) -> Iterator[Block]:
    owning = f"Each of these vans costs {amounts.about(fleet.owned_day)} on every date, whether or not it goes out."
    shares = fleet.best.trial.option.scenario.fleet.share_vans
    yield Text(
        (owning if fleet.owned_day else "No owned_day price is given, so a van that stays at home costs nothing.")
        + " Routes that do not overlap share a van, each with its own driver." * shares
        + " A number is enough on a date if its plan needs no further van of another type, and leaves out no more"
        + " orders than an ample fleet does. No van is held in reserve for repairs."
    )
    title = f"{quoted(fleet.van.name)} vans" if fleet.van.name else "Vans"
    points = [
        Point(
            size.vans, size.trial.rows["cost"].mean(), hollow=size.trial.unserved > fleet.best.trial.unserved, tag=tag
        )
        for size in fleet.sizes
        for tag in ["today" if size.vans == fleet.van.vehicles else "cheapest" if size is fleet.best else ""]
    ]
    caption = "The cost of a mean day." + " A hollow point leaves orders out." * any(own.hollow for own in points)
    yield Charts([chart(caption, title, amounts.heading("Cost a day"), [Series("Cost", points)], whole_x=True)])
    headings = [title, amounts.heading("Cost a day"), "Difference a day", "Over the period", "Enough on dates"]
    headings += ["Out on a mean day", "Other vans out", "On time", "Orders left out"]
    rows = [
        [
            f"{size.vans}{' (today)' * is_present}",
            number(size.trial.rows["cost"].mean(), 0),
            *figures_of(None if is_present else size.difference),
            f"{size.enough_dates} of {len(size.trial.dates)}",
            number(size.used, 1),
            number(size.others, 1),
            *service_figures(size.trial)[1:],
        ]
        for size in fleet.sizes
        for is_present in [size.vans == fleet.van.vehicles]
    ]
    yield TableBlock("Each number against today's, with the 95 % range under each difference.", headings, rows)


def _depot_part(findings: Findings, search: DepotSearch, amounts: Amounts) -> Part:
    if not search.sites:
        return Part("Which depot?", "No other site on this map could be planned.", [])
    planned, present = len(search.sites), findings.present
    search = search._replace(sites=search.sites[:_MOST_SITES_SHOWN])
    # One that surely saves is advised before one that may save a little more.
    best = next((site for site in search.sites if site.difference.is_saving), search.sites[0])
    place = f"site {best.letter}" + (f" on {best.street}" if best.street else "")
    if best.difference.is_saving:
        rent = f"It is worth up to {amounts.about(-best.difference.cost.difference)} a day in further rent."
        answer = f"The best place found is {place}, which {amounts.outcome(best.difference)}. {rent}"
        actions = [Action(f"Look for a depot near {place}", best.difference, f"{rent} Moving is not priced.")]
    else:
        answer = (
            f"No place found is clearly better than today's. The best, {place}, {amounts.outcome(best.difference)}."
        )
        actions = []
    named = list(named_depots(findings))
    rows = [["★ Today's depot", "", number(present.rows["cost"].mean(), 0), "", "", *service_figures(present)]]
    others = [(f"{sign}: {trial.option.name}", lonlat, trial, compared) for sign, lonlat, trial, compared in named]
    others += [(site.trial.option.name, (site.lon, site.lat), site.trial, site.difference) for site in search.sites]
    rows += [
        [
            name + f" (with {amounts.about(more)} a day of fixed cost)" * bool(more),
            f"{lat:.5f},\u00a0{lon:.5f}",
            number(trial.rows["cost"].mean(), 0),
            *figures_of(compared),
            *service_figures(trial),
        ]
        for name, (lon, lat), trial, compared in others
        for more in [trial.option.fixed_cost_day - present.option.fixed_cost_day]
    ]
    headings = ["Depot", "Latitude, longitude", amounts.heading("Cost a day"), "Difference a day", "Over the period"]
    blocks: list[Block] = [
        Text(
            f"{counted(len(search.squares), 'place')} all over the map were screened by the cost of driving to the "
            f"routes and back, and the best {planned} were planned in full on every date. The search "
            "knows streets, and not rents, premises or the way from your suppliers. The best of several sites looks a "
            "little better than it is."
        ),
        site_map(findings, search, named, amounts),
        TableBlock(
            "The best sites, planned in full.", [*headings, "Vans a day", "On time", "Orders left out"], rows, 2
        ),
    ]
    return Part("Which depot?", answer, blocks, actions)


def _customer_part(customers: pd.DataFrame, dates: int, amounts: Amounts) -> Part:
    names = customers["name"].where(customers["name"] != "", customers["customer"])
    labels = names.where(names == customers["customer"], names + " (" + customers["customer"] + ")")
    table, visits = customers.assign(label=labels), customers["visits"].sum()
    eased = table[table["window_saving_period"] > 0].sort_values("window_saving_period", ascending=False, kind="stable")
    dearest = table.iloc[0]
    answer = (
        f"A visit costs {amounts.about(table['cost_period'].sum() / visits)} on average. The most expensive is "
        f"{dearest['label']}, at {amounts.about(dearest['cost_visit'])} a visit "
        f"({counted(dearest['visits'], 'visit')})."
    )
    if len(eased):
        saving = amounts.about(eased["window_saving_period"].iloc[0])
        answer += f" A wider window would save most at {eased['label'].iloc[0]}: {saving} {over(dates)}."
    return Part("Who is expensive to serve?", answer, list(_customer_blocks(table, eased, amounts)))


def _customer_blocks(table: pd.DataFrame, eased: pd.DataFrame, amounts: Amounts) -> Iterator[Block]:
    headings = ["Customer", "Visits", "Minutes at the door", amounts.heading("Cost a visit"), "Over the period"]
    headings += ["A wider window saves a visit", "Over the period"]

    def listing(caption: str, customers: pd.DataFrame, *, folded: bool = False) -> TableBlock:
        rows = [
            [own["label"], str(own["visits"]), minutes(own["service_s"])]
            + [
                number(own[f"{what}_{per}"], 1 if per == "visit" else 0)
                for what in ("cost", "window_saving")
                for per in ("visit", "period")
            ]
            for own in customers.to_dict("records")
        ]
        return TableBlock(caption, headings, rows, folded=folded)

    yield Text(
        "A customer's cost is what each date would save without them, once the other stops are planned around the "
        "gap. These costs add up to less than the whole, since the vans and most of the driving remain. A wider "
        f"window opens {WIDER_S // 60} minutes sooner and closes as much later. Each figure holds for one customer "
        "at a time, and one that rests on few visits is rough."
    )
    dearest = table[:_MOST_LISTED]
    bars = [Bar(own["label"], own["cost_visit"], number(own["cost_visit"], 1)) for own in dearest.to_dict("records")]
    yield Bars(f"{amounts.heading('The most expensive customers, by the cost of a visit')}.", bars)
    yield listing("The most expensive customers", dearest)
    if len(eased):
        yield Heading("Whom to ask for a wider window")
        yield listing("Those whose wider window would save most over the period", eased[:_MOST_LISTED])
    yield listing(f"All {counted(len(table), 'customer')}, as in customers.csv", table, folded=True)
