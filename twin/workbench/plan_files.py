"""The edited plan on disk, with the policy that names it and the routes that are locked."""

import json
from collections.abc import Collection, Iterable
from pathlib import Path
from typing import Any

from twin.errors import InputError
from twin.files import json_text, read_json
from twin.routing import Plan, Unserved
from twin.routing.plan_document import plan_content
from twin.scenario import Scenario
from twin.scenario.toml_edits import with_keys
from twin.scenario.toml_file import Location
from twin.workbench.project import POLICY, Changes, Project
from twin.workbench.routes import Routes

LOCKS_FORMAT = 1


def plan_changes(
    project: Project, routes: Routes, unserved: Iterable[Unserved] = (), *, is_new: bool = False
) -> Changes:
    """A plan that `is_new` is also the original, with which its edits are compared."""
    if not routes:
        return {
            **_policy_changes(project, is_wanted=False),
            **dict.fromkeys((project.plan, project.original, project.locks)),
        }
    content = plan_bytes(routes, unserved)
    original = {project.original: content} if is_new or not project.original.is_file() else {}
    return {**original, project.plan: content, **_policy_changes(project, is_wanted=True)}


def plan_bytes(routes: Routes, unserved: Iterable[Unserved] = ()) -> bytes:
    return json_text(plan_content(Plan(float("nan"), routes, tuple(unserved)))).encode()


def lock_changes(project: Project, vehicles: Collection[int]) -> Changes:
    content = json.dumps({"format": LOCKS_FORMAT, "vehicles": sorted(vehicles)}) + "\n"
    return {project.locks: content.encode() if vehicles else None}


def read_locks(file: Path) -> frozenset[int]:
    try:
        if not file.is_file():
            return frozenset()
        if (stored := read_json(file))["format"] <= LOCKS_FORMAT:
            return frozenset(map(int, stored["vehicles"]))
    except (ValueError, KeyError, TypeError):
        raise InputError(f"{file}: this file is damaged; delete it to unlock every route") from None
    raise InputError(f"{file}: this file has a newer format; upgrade freight-twin")


def own_policy(document: dict[str, Any]) -> int | None:
    """Its position among the scenario's."""
    policies = document.get("policy")
    names = [isinstance(keys, dict) and keys.get("name") for keys in policies] if isinstance(policies, list) else []
    return names.index(POLICY) if POLICY in names else None


def _policy_changes(project: Project, *, is_wanted: bool) -> Changes:
    document, keys = project.settings().document, dict[Location, Any]()
    position, own = own_policy(document), {"name": POLICY, "kind": "given", "file": project.name_of(project.plan)}
    if position is not None and not own.items() <= document["policy"][position].items():
        raise InputError(
            f'{project.scenario}: the workbench needs the name "{POLICY}" for its plan; rename that policy'
        )
    if position is not None and not is_wanted:
        keys["policy", position] = None
    elif position is None and is_wanted:
        # Naming one policy would otherwise end the default ones.
        implied = () if "policy" in document else Scenario.model_fields["policy"].default
        entries = [*(policy.pick("name", "kind") for policy in implied), own]
        for number, entry in enumerate(entries, start=len(document.get("policy", ()))):
            keys |= {("policy", number, key): value for key, value in entry.items()}
    return {project.scenario: with_keys(project.scenario, keys)} if keys else {}
