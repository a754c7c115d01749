"""The docs' Python examples run, their links lead somewhere, and the scenario reference names every key."""

import re
import runpy
import subprocess
import sys
from pathlib import Path
from typing import get_args

import pytest

from tests.project import ORDERS, write_project
from twin.campaign.kinds import KINDS
from twin.campaign.load import CampaignTable
from twin.scenario import Scenario

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
EXAMPLES = {
    page.name: "\n".join(blocks)
    for page in PAGES
    if page.stem not in ("campaigns", "what-if", "paper", "solvers", "calibrate", "validate")  # own tests
    if (blocks := re.findall(r"```python\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL))
}


@pytest.mark.filterwarnings('ignore:Plan ".*" breaks a rule')
@pytest.mark.parametrize("example", EXAMPLES)
def test_a_page_s_python_examples_run_in_turn(example, grid, tmp_path, monkeypatch):
    write_project(tmp_path / "shops", grid, orders=[(f"shop {name}", *rest) for name, *rest in ORDERS])
    monkeypatch.chdir(write_project(tmp_path, grid).parent)
    exec(EXAMPLES[example], {})


def test_the_campaign_example_runs_and_its_results_read_as_shown(grid, tmp_path, monkeypatch):
    page = (ROOT / "docs/campaigns.md").read_text(encoding="utf-8")
    campaign, reading = (re.findall(rf"```{language}\n(.*?)```", page, re.DOTALL)[0] for language in ("toml", "python"))
    monkeypatch.chdir(write_project(tmp_path, grid).parent)
    Path("fleet.toml").write_text(campaign, encoding="utf-8")
    options = ["--scenario", "scenario.toml", "--out", "out/fleet", "--workers", "1"]
    subprocess.run([sys.executable, "-m", "twin", "campaign", "fleet.toml", *options], check=True)
    exec(reading, {})


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files(page):
    targets = re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_headings(page):
    def anchors(file):
        headings = re.findall(r"^#+ (.*)", file.read_text(encoding="utf-8"), re.MULTILINE)
        return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}

    links = re.findall(r"\]\((?!https?:)([^)#]*)#([^)]+)\)", page.read_text(encoding="utf-8"))
    assert [link for link in links if link[1] not in anchors(page.parent / link[0] if link[0] else page)] == []


def test_the_api_reference_is_that_of_the_docstrings():
    reference = runpy.run_path(str(ROOT / "docs/write_api.py"))["reference"]()
    assert (ROOT / "docs/api.md").read_text(encoding="utf-8") == reference, "run python docs/write_api.py"


def keys_of(kind, above=""):
    """With their sections, at any depth, through lists, unions and base classes."""
    keys = {key for inner in get_args(kind) for key in keys_of(inner, above)}
    for name, field in getattr(kind, "model_fields", {}).items():
        keys |= {f"{above}{name}", *keys_of(field.annotation, f"{above}{name}.")}
    return keys


def undocumented(keys, *pages):
    """A key counts only where it is written as code, since many are also common words."""
    text = "".join((ROOT / "docs" / page).read_text(encoding="utf-8") for page in pages)
    code = " ".join(re.findall(r"```.*?```|`[^`]+`", text, re.DOTALL))
    return sorted(key for key in keys if not re.search(rf"\b{key.rpartition('.')[2]}\b", code))


def test_every_scenario_key_is_documented():
    keys = keys_of(Scenario)
    assert keys > {"fleet.docks", "fleet.type.breaks.within_h", "fleet.end.address", "objective.prices.km", "seed"}
    assert undocumented(keys, "scenario.md", "policies.md", "sumo-models.md") == []


def test_every_campaign_key_is_documented():
    keys = {key for kind in (CampaignTable, *KINDS.values()) for key in keys_of(kind)} - keys_of(Scenario)
    assert "generate.pickup_share" in keys
    assert undocumented(keys, "campaigns.md", "paper.md") == []
