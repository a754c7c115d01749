"""The public surface is what surface.txt says. Output files and columns are pinned by the samples."""

import inspect
from pathlib import Path
from typing import Literal, get_args, get_origin

import typer

import twin
from twin.campaign.kinds import KINDS
from twin.campaign.load import CampaignTable
from twin.cli import ending
from twin.cli.commands import app
from twin.network import Physics
from twin.scenario import Scenario

ONLY_RETURNED = ("City", "Instance", "Plan", "Problem", "Results")  # their constructors are not promised


def signature(function):
    bare = [each.replace(annotation=each.empty) for each in inspect.signature(function).parameters.values()]
    return str(inspect.Signature(bare))


def python_names():
    for name in twin.__all__:
        value = getattr(twin, name)
        if inspect.isclass(value) and issubclass(value, Exception):
            yield f"twin.{name}: {', '.join(base.__name__ for base in value.__bases__)}"
        elif name in ONLY_RETURNED:
            yield f"twin.{name}"
        else:
            yield f"twin.{name}{signature(value)}"
    for owner in (twin.Twin, twin.City, twin.Instance, twin.Results):
        for name, method in inspect.getmembers(owner, inspect.isroutine):
            if not name.startswith("_"):
                yield f"twin.{owner.__name__}.{name}{signature(method)}"
    matrix = twin.robust_matrix([0], [1], [1], [0], [1], [0, 1], gamma=0, time_cost=1, distance_cost=0)
    yield from (f"twin.robust_matrix().{name}" for name in vars(matrix) if not name.startswith("_"))
    orders = twin.read_orders(Path(__file__).parent / "format-1/orders.csv")
    yield from (f"twin.read_orders().{column}" for column in orders)


def attributes():
    """Of what the library returns. Plans and problems hold more than the manual promises."""
    sample = Path(__file__).parent / "format-3/model"
    city = twin.City.open(sample / "out")
    day = city.instance(twin.read_orders(sample / "orders.csv"))
    plan, problem = day.plan("hourly", solver=lambda _: [["B1", "B2"], ["B3", "B4"]]), day.problem()
    returned = {"twin.City": city, "twin.Instance": day, "twin.Twin.replay()": day.evaluate({"ours": plan})}
    for prefix, value in returned.items():
        public = (name for name in dir(value) if not name.startswith("_"))
        yield from (f"{prefix}.{name}" for name in public if not inspect.isroutine(getattr(value, name)))
    for prefix, value, names in (
        ("twin.InputError", twin.InputError("fault"), "faults"),
        ("twin.Policy", twin.Policy, "adjust forecast"),
        ("twin.Plan", plan, "routes unserved objective gap breaches"),
        ("twin.Plan.routes[]", plan.routes[0], "vehicle depart_s stops"),
        ("twin.Plan.routes[].stops[]", plan.routes[0].stops[0], "id start_s"),
        ("twin.Problem", problem, "travels stops fleet indices"),
        ("twin.Problem.travels[]", problem.travels[0], "time_s distance_m"),
        ("twin.Problem.stops[]", problem.stops[0], "id place service_s delivery pickup"),
        ("twin.Problem.stops[]", problem.stops[0], "window_s hard_window_s wanted_s"),
        ("twin.Problem.fleet[]", problem.fleet[0], "count capacity start end travel shift costs"),
        ("twin.Problem.fleet[].shift", problem.fleet[0].shift, "hours_s max_duty_s"),
        ("twin.Problem.fleet[].costs", problem.fleet[0].costs, "time_s duty_s distance_m vehicle"),
    ):
        yield from (f"{prefix}.{name}" for name in names.split() if hasattr(value, name))


def commands():
    group = typer.main.get_command(app)
    for name, command in {"": group, **group.commands}.items():
        for parameter in command.params:
            yield " ".join(filter(None, ["twin", name, *parameter.opts, "(required)" * parameter.required]))
    yield from (f"exit {getattr(ending, name)}: {name}" for name in ("FAILED", "BAD_INPUT", "UNSERVED"))


def parts(annotation):
    yield annotation
    for inner in get_args(annotation):
        yield from parts(inner)


def keys(model, prefix, skipped=()):
    for name, field in model.model_fields.items():
        if name in skipped:
            continue
        if sections := [part for part in parts(field.annotation) if hasattr(part, "model_fields")]:
            yield from keys(sections[0], f"{prefix}{name}.")
            continue
        default = field.get_default(call_default_factory=True)
        shown = "" if model is Physics else f" = {default!r}"  # those are fitted, and a better fit is no break
        yield f"{prefix}{name}" + (" (required)" if field.is_required() else shown)
        choices = (get_args(part) for part in parts(field.annotation) if get_origin(part) is Literal)
        yield from (f"{prefix}{name} takes {choice!r}" for own in choices for choice in own)


def surface():
    yield from python_names()
    yield from attributes()
    yield from commands()
    yield from keys(Scenario, "scenario: ")
    yield from keys(CampaignTable, "campaign: ")
    for kind, model in KINDS.items():
        yield from keys(model, f"study {kind}: ", skipped=Scenario.model_fields)


def test_nothing_public_is_lost_or_added_unlisted():
    pinned, found = set((Path(__file__).parent / "surface.txt").read_text("utf-8").splitlines()), set(surface())
    assert sorted(pinned - found) == [], "programs written against a release rely on these"
    assert sorted(found - pinned) == [], "if these are to be kept for good, add them to surface.txt"
