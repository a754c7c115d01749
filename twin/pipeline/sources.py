"""The code behind a step: the source files that it reaches by imports, and the libraries that shape its numbers."""

import ast
import importlib.metadata
import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from twin.pipeline.keys import files_in, key_of
from twin.simulator import SUMO_VERSION

PACKAGE = Path(__file__).parents[1]
# Parsing whole files would add a second to every command.
_IMPORT = re.compile(r"^ *(import [\w.]+(?: as \w+)?(?= *#|$)|from [\w.]+ import (?:\([^)]*\)|.*))", re.MULTILINE)
_WIRING = ("pipeline", "campaign")
# Readers, whose output is in the keys by value, and the cache's own machinery. Editing them outdates no result.
NEUTRAL = (
    "scenario",
    "inputs",
    "pipeline/city_steps.py",
    "pipeline/graph.py",
    "pipeline/inputs.py",
    "pipeline/keys.py",
    "pipeline/progress.py",
    "pipeline/sources.py",
    "pipeline/step.py",
    "pipeline/store.py",
    "pipeline/work_files.py",
    "pipeline/workload_steps.py",
)
# By import name. A feature release of these may change a random stream, a fit or a tie; the others only carry values.
_LIBRARIES = {name: (name,) for name in ("highspy", "numba", "numpy", "osmium", "scipy", "shapely", "simpy")} | {
    "pyomo": ("pyomo", "highspy"),
    "sumolib": ("pyproj",),
}


@cache
def code_key(module: str) -> str:
    files = sorted(sources_of(module))
    imported = sorted({origin.partition(".")[0] for file in files for origin, _ in _imports(file)})
    versions = {library: _feature_release(library) for name in imported for library in _LIBRARIES.get(name, ())}
    return key_of(SUMO_VERSION, versions, {file: _text_key(file) for file in files})


def sources_of(module: str) -> set[str]:
    """The module's file and all that it imports, as paths inside the package."""
    waiting, found = list(filter(None, [home_of(module)])), set[str]()
    while waiting:
        if (file := waiting.pop()) not in found:
            found.add(file)
            passed_over = NEUTRAL if is_within(file, _WIRING) else ()
            homes = filter(None, (home_of(origin, name) for origin, name in _imports(file)))
            waiting += [home for home in homes if not is_within(home, passed_over)]
            if file.endswith("/__init__.py"):  # a package taken whole brings its templates and plug-ins
                waiting += [inner for inner in _all_files() if inner.startswith(file.removesuffix("__init__.py"))]
    return found


def is_within(file: str, parts: tuple[str, ...]) -> bool:
    return any(file == part or file.startswith(f"{part}/") for part in parts)


@cache
def _imports(file: str) -> tuple[tuple[str, str], ...]:
    """Each module that the file imports, even inside a function, with the name that it takes from it."""

    def found() -> Iterator[tuple[str, str]]:
        statements = _IMPORT.findall((PACKAGE / file).read_text(encoding="utf-8"))
        for node in ast.parse("\n".join(statements)).body:
            if isinstance(node, ast.Import):
                yield from ((alias.name, "") for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                above = ["twin", *file.split("/")][: -node.level] if node.level else []
                yield from ((".".join(filter(None, [*above, node.module])), alias.name) for alias in node.names)

    return tuple(found()) if file.endswith(".py") else ()


@cache
def home_of(module: str, name: str = "") -> str | None:
    """The file of ours that defines the name. A package that only hands it on is passed through."""
    if module.partition(".")[0] != "twin":
        return None
    if name and (submodule := home_of(f"{module}.{name}")):
        return submodule
    place = module.split(".")[1:]
    for file in ("/".join([*place, "__init__.py"]), "/".join(place) + ".py"):
        # A disk that ignores case would take the class Plan for the module plan.
        if file in _all_files():
            origins = [origin for origin, taken in _imports(file) if name and taken == name]
            return home_of(origins[0], name) if origins and file.endswith("__init__.py") else file
    return None


@cache
def _all_files() -> frozenset[str]:
    """Python's and numba's caches, and what editors and file managers leave, are not code."""
    return frozenset(name for name in files_in(PACKAGE) if "__pycache__" not in name and "/." not in f"/{name}")


@cache
def _text_key(file: str) -> str:
    """Git may check text out with Windows' line ends."""
    return key_of((PACKAGE / file).read_text(encoding="latin-1"))


@cache
def _feature_release(library: str) -> list[str]:
    return importlib.metadata.version(library).split(".")[:2]
