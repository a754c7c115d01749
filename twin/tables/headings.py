"""Matching the headings that people write to the columns that a table should have."""

import re
import unicodedata
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

from twin.tables.suggest import did_you_mean, nearest

_SPELLINGS = {
    "s": "s sec secs second seconds sek",
    "min": "min mins minute minutes minuty",
    "h": "h hr hrs hour hours godz",
    "h:mm": "hmm hhmm hmmss hhmmss",
    "m:ss": "mss mmss",
    "°": "° deg degree degrees wgs84",
    "%": "% pct percent",
    "kg": "kg kgs kilograms",
    "t": "t tonnes tons",
    "lb": "lb lbs",
    "l": "l litres liters",
    "m3": "m3",
    "pieces": "pcs pieces units szt",
    "pallets": "pallet pallets",
    "parcels": "parcel parcels",
    "boxes": "box boxes",
    "vehicles": "veh",
}
UNITS = {spelling: unit for unit, spellings in _SPELLINGS.items() for spelling in spellings.split()}
CURRENCIES = "eur euro euros usd gbp pln zl chf czk huf ron sek nok dkk uah cad aud nzd inr jpy cny brl mxn zar"
_BRACKETS = re.compile(r"[(\[](.*?)[)\]]")


@dataclass(frozen=True)
class Column:
    """A column, and the other headings that it goes by, separated by spaces.

    `synonyms` surely mean this column. `fallbacks` may, and are tried in order when nothing else does.
    `unless` is given a row's headings and a place, and says if the heading there means something else this time.
    A `deferred` column is matched only if the mapping names it, or its reader adopts it for what its cells hold.
    """

    name: str
    synonyms: str = ""
    fallbacks: str = ""
    required: bool = False
    numeric: bool = False
    unless: Callable[[Sequence[str], int], bool] | None = None
    deferred: bool = False
    may_be_mistyped: bool = True

    @cached_property
    def ranks(self) -> dict[str, int]:
        """Each heading's key with its rank; the lowest rank in a file wins."""
        ranks = {_key(word): rank for rank, word in enumerate(self.fallbacks.split(), 2)}
        ranks |= {_key(word): 1 for word in self.synonyms.split()}
        return ranks | {_key(self.name): 0, split_unit(self.name)[0]: 0}

    def rank(self, heading: str) -> int | None:
        return self.ranks.get(_key(heading), self.ranks.get(split_unit(heading)[0]))


@dataclass
class Match:
    """Where each column stands among one row's headings."""

    headings: list[str]
    places: dict[str, int] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)
    declined: set[str] = field(default_factory=set)  # mapped to "": the user says that the file has no such column
    recognised: int = 0  # headings that a column has taken, or may adopt
    mapped: set[str] = field(default_factory=set)  # placed by the user
    reported: set[str] = field(default_factory=set)  # absent, and a fault says so already
    faults: list[str] = field(default_factory=list)

    def take(self, name: str, place: int, unit: str = "") -> None:
        self.places[name] = place
        self.units[name] = split_unit(self.headings[place])[1] or unit

    def free(self) -> dict[int, str]:
        """The headings that no column has taken, by place."""
        taken = set(self.places.values())
        return {place: heading for place, heading in enumerate(self.headings) if heading and place not in taken}

    def lacks(self, name: str) -> bool:
        return name not in self.places and name not in self.declined and name not in self.reported


def match_headings(headings: list[str], columns: Sequence[Column], mapping: Mapping[str, str]) -> Match:
    match = Match(headings)
    for name, heading in mapping.items():
        _take_mapped(match, columns, name, heading)
    for column in columns:
        if match.lacks(column.name) and not column.deferred:
            _take_best(match, column, columns)
    deferred = [column for column in columns if column.deferred]
    awaited = [text for text in match.free().values() if any(column.rank(text) is not None for column in deferred)]
    match.recognised = len(match.places) + len(awaited)
    return match


def mistyped_columns(match: Match, columns: Sequence[Column]) -> list[str]:
    """A fault for each heading that looks like that of a missing column."""
    faults = []
    unknown = [heading for heading in match.free().values() if all(other.rank(heading) is None for other in columns)]
    for column in columns:
        expected = column.may_be_mistyped and not column.deferred and match.lacks(column.name)
        if expected and (typo := nearest(column.name, unknown, likeness=0.8)):
            ignore = "" if column.required else f", or ignore it with {mapping_hint(column.name, '')}"
            faults.append(f'"{typo}" looks like "{column.name}"; rename it{ignore}')
            match.reported.add(column.name)
    return faults


def missing_columns(names: Sequence[str], free: Sequence[str]) -> str:
    if len(names) > 1:
        absent, hint = f"there are no columns {quoted(names)}; add them", mapping_hint(names[0], "its heading")
        return (
            f"{absent}, or if they are among {quoted(free)}, rename those or set {hint} and so on" if free else absent
        )
    absent = f'there is no column "{names[0]}"; add it'
    hint = mapping_hint(names[0], nearest(names[0], free) or "its heading")
    return f"{absent}, or if it is one of {quoted(free)}, rename that or set {hint}" if free else absent


def mapping_hint(name: str, heading: str) -> str:
    return f'columns = {{ {name} = "{heading}" }}'


def quoted(words: Sequence[str]) -> str:
    return ", ".join(f'"{word[:40]}"' for word in words[:12]) + (", …" if len(words) > 12 else "")


@lru_cache(maxsize=4096)
def split_unit(heading: str) -> tuple[str, str]:
    """A heading's key without its unit or remark, and that unit: `Service (min)` gives `service` and `min`."""
    remark = _BRACKETS.search(heading)
    words = words_of(_BRACKETS.sub(" ", heading))
    if len(words) > 1 and words[-1] == "utc":
        words.pop()
    if len(words) > 1 and words[-1] in UNITS:
        return "".join(words[:-2] if words[-2] == "in" else words[:-1]), UNITS[words[-1]]
    return "".join(words), UNITS.get(_key(remark[1]).removeprefix("in"), "") if remark else ""


def _take_mapped(match: Match, columns: Sequence[Column], name: str, heading: str) -> None:
    named = [column for column in columns if column.rank(name) in (0, 1)]
    column = min(named, key=lambda column: column.name != name, default=None)
    if column is None:
        names = [column.name for column in columns]
        backwards = f"write it the other way round: {mapping_hint(heading, name)}"
        fix = backwards if heading in names else did_you_mean(name, names, otherwise=f"use one of {quoted(names)}")
        match.faults.append(f'the columns setting names "{name}", which this table does not have; {fix}')
        return
    places = [place for place, text in enumerate(match.headings) if text == heading]
    places = places or [place for place, text in enumerate(match.headings) if _key(text) == _key(heading)]
    if heading and len(places) == 1:
        match.take(column.name, places[0], split_unit(name)[1])
        match.mapped.add(column.name)
        return
    (match.reported if heading or column.required else match.declined).add(column.name)
    if heading and places:
        match.faults.append(f'{len(places)} columns are headed "{heading}"; rename all but one')
    elif heading or column.required:
        fix = did_you_mean(heading, match.headings, otherwise=f"the headings are {quoted(match.headings)}")
        match.faults.append(f'the columns setting takes {name} from "{heading}", but there is no such heading; {fix}')


def _take_best(match: Match, column: Column, columns: Sequence[Column]) -> None:
    ranks = {
        place: rank
        for place, heading in match.free().items()
        if (rank := column.rank(heading)) is not None
        and not (column.unless and column.unless(match.headings, place))
        # "Opening hours" is a column of its own, and not "opening" in hours.
        and (_key(heading) in column.ranks or not any(_key(heading) in other.ranks for other in columns))
    }
    best = [place for place, rank in ranks.items() if rank == min(ranks.values())]
    if len(best) > 1:
        rivals = [match.headings[place] for place in best]
        choose = f", or choose with {mapping_hint(column.name, rivals[0])}" if len(set(rivals)) > 1 else ""
        match.faults.append(f'the columns {quoted(rivals)} could each be "{column.name}"; rename all but one{choose}')
    if best:
        match.take(column.name, best[0])


def words_of(heading: str) -> list[str]:
    """In lower case and without accents."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading)
    letters = unicodedata.normalize("NFKD", spaced.casefold().replace("ł", "l"))
    return re.findall(r"[^\W_]+|[%°]", "".join(sign for sign in letters if not unicodedata.combining(sign)))


@lru_cache(maxsize=4096)
def _key(heading: str) -> str:
    return "".join(words_of(heading))
