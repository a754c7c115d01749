"""Orders that are pinned to one van or one type of van. The search knows a pin as a skill that only those vans have."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from twin.routing.plan import Plan, Route
from twin.routing.problem import Problem, Stop, VehicleType
from twin.routing.wording import pin_words

_PIN = "\0pin "  # no user's skill has this sign


class Crew(NamedTuple):
    """Vans of one type that may all serve the same orders."""

    vehicle_type: int
    numbers: Sequence[int]


def crews_of(stops: Collection[Stop], numbers_by_type: Sequence[Sequence[int]]) -> Iterator[Crew]:
    """A van with an order of its own is a crew by itself."""
    pins = {stop.vehicle for stop in stops}
    for vehicle_type, numbers in enumerate(numbers_by_type):
        others = [number for number in numbers if number not in pins]
        yield from [Crew(vehicle_type, others)] if others or not numbers else []
        yield from (Crew(vehicle_type, [number]) for number in numbers if number in pins)


def needing_pin(stop: Stop) -> Stop:
    if stop.vehicle is None:
        return stop
    return replace(stop, vehicle=None, skills=stop.skills | {_PIN + pin_words(stop.vehicle)})


def having_pins(van: VehicleType, numbers: Sequence[int], stops: Collection[Stop]) -> VehicleType:
    """The type of just these vans."""
    pins = {stop.vehicle for stop in stops if stop.vehicle and stop.vehicle in (van.name, *numbers)}
    van = replace(van, count=len(numbers), skills=van.skills | {_PIN + pin_words(pin) for pin in pins})
    return replace(van, turnaround_s=None) if is_one_van(van) else van  # a second route would have another number


def pins_among(skills: Collection[str]) -> list[str]:
    """In words."""
    return sorted(skill.removeprefix(_PIN) for skill in skills if skill.startswith(_PIN))


def is_one_van(van: VehicleType) -> bool:
    """Whether the type stands for a van with orders of its own, of which there can be no second."""
    return any(pin.startswith("van ") for pin in pins_among(van.skills))


def without_pin(stop: Stop) -> Stop:
    return replace(stop, skills=frozenset(skill for skill in stop.skills if not skill.startswith(_PIN)))


def by_crews(problem: Problem) -> tuple[Problem, list[Crew]]:
    """The same problem without pins, with a type for each crew."""
    crews = list(crews_of(problem.stops, [problem.vehicle_numbers(kind) for kind in range(len(problem.fleet))]))
    fleet = tuple(having_pins(problem.fleet[kind], numbers, problem.stops) for kind, numbers in crews)
    return replace(problem, fleet=fleet, stops=tuple(map(needing_pin, problem.stops))), crews


def in_the_fleet(plan: Plan, crews: Sequence[Crew]) -> Plan:
    """A plan of the problem `by_crews`, with the fleet's own types and numbers."""
    number_of = dict(enumerate((number for crew in crews for number in crew.numbers), start=1))

    def renumbered(route: Route) -> Route:
        vehicle, after = (number_of.get(number, number) for number in (route.vehicle, route.after))
        return replace(route, vehicle=vehicle, after=after, vehicle_type=crews[route.vehicle_type].vehicle_type)

    return replace(plan, routes=tuple(sorted(map(renumbered, plan.routes), key=lambda route: route.vehicle)))
