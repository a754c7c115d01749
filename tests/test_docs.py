"""The docs' Python examples run, their links lead somewhere, and the scenario reference names every key."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

from tests.project import write_project
from twin.scenario import settings

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
EXAMPLES = {
    f"{page.name}-{number}": code
    for page in PAGES
    if page.stem not in ("campaigns", "what-if", "repeat-the-paper")  # each has its own test
    for number, code in enumerate(re.findall(r"```python\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL))
}


@pytest.mark.parametrize("example", EXAMPLES)
def test_a_python_example_runs(example, grid, tmp_path, monkeypatch):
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


def test_every_scenario_key_is_documented():
    text = "".join(
        (ROOT / "docs" / name).read_text(encoding="utf-8") for name in ("scenario.md", "policies.md", "campaigns.md")
    )
    keys = {key for section in settings.Section.__subclasses__() for key in section.model_fields}
    assert sorted(key for key in keys if not re.search(rf"\b{key}\b", text)) == []
