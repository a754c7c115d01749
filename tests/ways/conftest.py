"""Following a page of the manual block by block, from an empty folder."""

import json
import os
import re
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

from tests.ways.town import SHOPS, write_orders, write_town

DOCS = Path(__file__).parents[2] / "docs"
LESS_WORK = {"traffic": {"days": 2, "test_days": 1, "trips_per_day": 3000}, "planning": {"iterations": 500}}


def set_keys(path, changes):
    """As a user would in an editor."""

    def inline(value):
        if isinstance(value, dict):
            return "{" + ", ".join(f"{key} = {inline(own)}" for key, own in value.items()) + "}"
        return f"[{', '.join(map(inline, value))}]" if isinstance(value, list) else json.dumps(value)

    content = tomllib.loads(path.read_text(encoding="utf-8"))
    for section, keys in changes.items():
        content[section] = content.get(section, {}) | keys if isinstance(keys, dict) else keys
    path.write_text("".join(f"{key} = {inline(own)}\n" for key, own in content.items()), encoding="utf-8")


def shell(line):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    done = subprocess.run(
        line,
        shell=True,
        env=os.environ | {"PATH": path, "TWIN_CORES": "1"},
        capture_output=True,
        text=True,
        check=False,
    )
    assert done.returncode == 0, (line, done.stdout, done.stderr)
    if line.startswith("twin init"):
        set_keys(Path(line.split()[2], "scenario.toml"), LESS_WORK)
    return done.stdout + done.stderr


@pytest.fixture
def walk(tmp_path, monkeypatch):
    """Returns what each command said. A block of a file's content names the file in its first line."""
    monkeypatch.chdir(tmp_path)
    write_town(tmp_path)
    write_orders("orders.xlsx", SHOPS[:5])

    def walk(page, shorten=str):
        text, said = shorten((DOCS / page).read_text(encoding="utf-8")).replace("city.osm.pbf", "city.osm"), []
        for language, block in re.findall(r"```(\w+)\n(.*?)```", text, re.DOTALL):
            heading, content = block.split("\n", 1)
            if language == "sh":
                said += map(shell, block.splitlines())
            elif language == "python":
                exec(block, {})
            elif Path(heading[2:]).exists():
                set_keys(Path(heading[2:]), tomllib.loads(content))
            else:
                Path(heading[2:]).write_text(content, encoding="utf-8")
        return said

    return walk
