"""The ids of orders, and the stops that they name as the places where their goods are loaded."""

from collections import Counter

from twin.tables import Table, mapping_hint


def name_orders(table: Table) -> None:
    """Without ids, an order goes by its name or else its address. The second of a name is `Name (2)`."""
    sources = [name for name in ("name", "address", "street") if table.has(name)]
    if not sources:
        return
    streets = (" ".join(parts).strip() for parts in zip(table.values("street"), table.values("number"), strict=True))
    labels = zip(table.values("name"), table.values("address"), streets, map(str, table.rows), strict=True)
    names = [next(filter(None, choices)) for choices in labels]
    taken, seen, ids = set(names), Counter[str](), []
    for name in names:
        seen[name] += 1
        while seen[name] > 1 and f"{name} ({seen[name]})" in taken:
            seen[name] += 1
        ids.append(f"{name} ({seen[name]})" if seen[name] > 1 else name)
    table.derive("id", sources[0], ids)


def check_ids(table: Table, thing: str) -> None:
    ids = table.texts("id")
    for index, first_row in table.repeats(ids):
        table.fault(index, "id", f'"{ids[index]}" is also the id in row {first_row}; give each {thing} its own')


def labels_of(table: Table) -> list[str]:
    return table.texts("id" if table.has("id") else "name")


def origins_of(table: Table) -> list[str]:
    """Where each delivery is loaded, and "" for the depot."""
    known = set(labels_of(table))
    return ["" if origin.lower() == "depot" and origin not in known else origin for origin in table.values("from")]


def check_origins(table: Table, origins: list[str]) -> None:
    ids = table.texts("id")
    known = set(ids)
    fix = f"give the id of the stop where the goods are loaded, or ignore the column with {mapping_hint('from', '')}"
    table.unknown_ids("from", [bool(origin) and origin not in known for origin in origins], ids, otherwise=fix)
    origin_of = dict(zip(ids, origins, strict=True))
    for index, (order, origin) in enumerate(zip(ids, origins, strict=True)):
        if origin and _leads_back(order, origin_of):
            circle = "itself" if origin == order else f'"{origin}", which in turn must come after it'
            table.fault(index, "from", f'"{order}" is loaded at {circle}; name another stop, or none for the depot')


def _leads_back(order: str, origin_of: dict[str, str]) -> bool:
    seen, stop = set(), origin_of[order]
    while stop and stop not in seen:
        seen.add(stop)
        stop = origin_of.get(stop, "")
    return order in seen
