"""Whatever is dropped on the page, typed into it or asked of the router gets an answer or a refusal."""

import json
import random

import pytest

from tests.fuzzing.damage import ROUNDS, damaged_text
from tests.workbench.desk import ORDERS, OWN_PLAN, lonlat

WAY = ";".join("{},{}".format(*lonlat(house)) for house in ("Polna 2", "Leśna 10", "Słoneczna 7"))
REQUESTS = {
    "table": "sources=0;1 destinations=2 annotations=duration,distance fallback_speed=9 scale_factor=1.5 quantile=0.9",
    "route": "steps=true annotations=true waypoints=0;2 bearings=90,180;; radiuses=500;;unlimited depart=08:30",
}
FLEET = {"fleet.hours": "07:00-14:00", "fleet.vehicles": "3", "fleet.max_km": "90.5", "fleet.breaks.0.minutes": "30"}
FEW_ROUNDS = ROUNDS // 8  # after each, the whole project is read again


@pytest.mark.parametrize("service", REQUESTS)
def test_a_damaged_request_of_the_router(service, desk):
    codes = set()
    for seed in range(ROUNDS):
        rng = random.Random(seed)
        way, options = (WAY, damaged_text(REQUESTS[service], rng)) if seed % 3 else (damaged_text(WAY, rng), "")
        query = dict(option.partition("=")[::2] for option in options.split())
        answer = desk.client.get(f"/{service}/v1/car/{way or 'x'}", query_string=query)
        assert answer.status_code in (200, 400, 404), (way, query)
        assert json.dumps(answer.json, allow_nan=False), (way, query)
        codes.add(answer.status_code)
    assert {200, 400} <= codes


def test_damaged_orders_are_shown_and_can_be_edited(desk):
    is_sound = set()
    for seed in range(FEW_ROUNDS):
        assert desk.upload("orders", "orders.csv", damaged_text(ORDERS, random.Random(seed))).status_code == 200
        assert desk.words("orders")
        assert not desk.bench.news.is_bad, seed
        is_sound.add(not desk.state.faults)
        assert desk.post("edit_cell", json={"row": 2, "place": 1, "text": "Shop"}).status_code in (200, 400), seed
    assert is_sound == {True, False}


def test_a_damaged_plan_is_taken_or_refused(desk):
    plans = [damaged_text(OWN_PLAN, random.Random(seed)) for seed in range(FEW_ROUNDS)]
    assert {desk.upload("plan", "own.csv", plan).status_code for plan in plans} == {200, 400}
    assert not desk.state.faults


def test_a_damaged_form_never_damages_the_scenario(desk):
    for seed in range(FEW_ROUNDS):
        name, text = (rng := random.Random(seed)).choice(list(FLEET.items()))
        assert desk.post("save_fleet", json={"texts": {name: damaged_text(text, rng)}}).status_code in (200, 400), seed
        assert desk.state.scenario, desk.state.faults
