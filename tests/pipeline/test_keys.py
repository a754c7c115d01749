"""A result is reused only if the same code, libraries and inputs would make it again."""

import gc
import importlib.metadata
import shutil
import sys
from collections import defaultdict
from functools import cache
from pathlib import Path

import grimp
import pytest

from tests.pipeline.folders import edit, published
from twin.pipeline import Progress, Run, Store, sources, wire_graph
from twin.pipeline.keys import key_of
from twin.pipeline.step import Step, found_in
from twin.scenario import load_scenario


def last_step(project):
    return Run(project, project / "out", Progress()).graph.outputs.report


def with_needs(step):
    return {step, *(each for need in step.needs for each in with_needs(need))}


@cache
def code_behind(step):
    behind = map(code_behind, found_in(step.inputs, Step))
    return sources.sources_of(step.stage.function.__module__).union(*behind)


@pytest.fixture
def outdated(finished, monkeypatch):
    """The stages whose keys change once `sources` has the given names replaced."""

    def stages(**replaced):
        before = {step.key for step in with_needs(last_step(finished))}
        with monkeypatch.context() as patch:
            for name, value in {"code_key": sources.code_key.__wrapped__, **replaced}.items():
                patch.setattr(f"twin.pipeline.{'step' if name == 'code_key' else 'sources'}.{name}", value)
            return {step.stage.name for step in with_needs(last_step(finished)) if step.key not in before}

    return stages


def edited(part, text_key=sources._text_key):
    return lambda file: "edited" if sources.is_within(file, (part,)) else text_key(file)


@pytest.mark.parametrize("part", ["clock.py", "files.py", "simulator.py", "tables/text.py", "traffic", "network"])
def test_an_edit_to_the_code_behind_days_simulates_them_again(outdated, part):
    assert {"days", "report"} <= outdated(_text_key=edited(part))


def test_no_later_stage_and_no_reader_stands_behind_the_days(finished):
    later = ("cube", "paths", "routing", "evaluation", "policies", "report", "campaign", "cli")
    behind = code_behind(Run(finished, finished / "out", Progress()).graph.city.days.test_days[0])
    assert [file for file in behind if sources.is_within(file, (*later, "scenario", "inputs", "tables/table.py"))] == []


def test_an_edit_to_a_template_writes_only_the_report_again(outdated):
    assert outdated(_text_key=edited("report/templates")) == {"report"}


def test_another_sumo_or_numpy_outdates_the_days_and_another_highs_does_not(outdated):
    def upgraded(library):
        return lambda name: ["99"] if name == library else importlib.metadata.version(name).split(".")[:2]

    assert {"network", "days"} <= outdated(SUMO_VERSION="1.99.0") & outdated(_feature_release=upgraded("numpy"))
    assert outdated(_feature_release=upgraded("highspy")) & {"days", "paths"} == {"paths"}


def test_imports_are_found_as_the_import_linter_finds_them():
    graph = grimp.build_graph("twin", cache_dir=None)
    for module in graph.modules:
        found = sources._imports(sources.home_of(module))
        ours = {sources.home_of(f"{origin}.{name}") or sources.home_of(origin) for origin, name in found} - {None}
        assert ours == set(map(sources.home_of, graph.find_modules_directly_imported_by(module)))


def test_all_code_that_runs_in_a_step_is_in_its_key_and_one_core_gives_the_same_files(finished, project, monkeypatch):
    ran, build = defaultdict(set), Store._build

    def traced_build(store, step, report):
        gc.collect()  # or an earlier step's unfinished generators may be closed, and so run, within this one
        outer, note = sys.gettrace(), ran[step].add
        sys.settrace(lambda frame, *_: note(frame.f_code.co_filename))
        try:
            build(store, step, report)
        finally:
            sys.settrace(outer)

    monkeypatch.setattr(Store, "_build", traced_build)
    monkeypatch.setenv("TWIN_CORES", "1")
    shutil.rmtree(project / "out")
    with Run(project, project / "out", Progress()).up_to("report"):
        assert published(project) == published(finished)
    assert {step.stage.name for step in ran} == {folder.name for folder in (finished / "out/cache").glob("*/")}
    for step, files in ran.items():
        ours = {file.removeprefix(f"{sources.PACKAGE}/") for file in files if file.startswith(f"{sources.PACKAGE}/")}
        missed = {file for file in ours - code_behind(step) if not sources.is_within(file, sources.NEUTRAL)}
        assert not missed, f"the stage {step.stage.name} runs code that it does not import"


def test_a_renamed_input_renews_the_report_and_nothing_before_it(project, rerun):
    (project / "grid.net.xml").rename(project / "town.net.xml")
    edit(project, "grid.net.xml", "town.net.xml")
    assert set(rerun()) == {"Summing up", "Writing the report"}


def test_a_folder_counts_by_the_names_of_its_files_too(tmp_path):
    (tmp_path / "a.nod.xml").write_text("x")
    before = key_of(tmp_path)
    (tmp_path / "a.nod.xml").rename(tmp_path / "a.edg.xml")
    assert key_of(tmp_path) != before


def test_a_log_of_addresses_gives_the_same_days_whatever_the_orders(tmp_path):
    town = shutil.copytree(Path(__file__).parents[1] / "release/format-3/town", tmp_path / "town")

    def keys():
        graph = wire_graph(load_scenario(town / "scenario.toml"))
        return graph.city.days.test_days[0].key, graph.work.places.key

    day, places = keys()
    orders = town / "orders.csv"
    orders.write_text(orders.read_text(encoding="utf-8").replace("20.0035", "20.0036"), encoding="utf-8")
    assert [new == old for new, old in zip(keys(), (day, places), strict=True)] == [True, False]
