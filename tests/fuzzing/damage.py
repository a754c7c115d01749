"""Seeded damage to sound files, and what a reader owes its user then."""

import json
import os
import random
import re
import warnings

from twin import InputError

ROUNDS = int(os.environ.get("TWIN_FUZZ_ROUNDS", "120"))
_WORDS = ("", " ", "x", "-", "NaN", "inf", "NULL", "²", "٣", "\x00", '"', "<", "&", ";", ",", "\n", ":", "ł" * 400)
_NUMBERS = ("0", "1", "-1", "2", "0.5", "61", "99", "1e9", "1e308", "-1e308", "1e-320", "9" * 30, "0001", "1,5")
_TIMES = ("25:61", "00:00", "9999-12-31", "0001-01-01", "2025-02-30", "2025-03-30T02:30:00+25:00", "Z")
_VALUES = (None, True, "", "x", 0, 1, 2, -1, 0.5, 10**9, 10**14, 2**64, 1e308, [], [[]], [0], [0, 0], [9, 1], {})


def damaged_text(text, rng):
    for _ in range(rng.choice((1, 1, 2, 4))):
        lines, pieces = text.split("\n"), re.split(rng.choice((r"([\w.]+)", r"([^\s,<>\"]+)")), text)
        line, harm = rng.randrange(len(lines)), rng.random()
        if harm < 0.75 and len(pieces) > 1:
            pieces[rng.randrange(1, len(pieces), 2)] = rng.choice(rng.choice((_WORDS, _NUMBERS, _TIMES, pieces)))
            text = "".join(pieces)
        elif harm < 0.95:
            lines[line : line + 1] = rng.choices(lines, k=rng.randrange(3))
            text = "\n".join(lines)
        else:
            text = text[: rng.randrange(len(text) + 1)]
    return text


def damaged_json(text, rng):
    def entries(value):
        for key in value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ():
            yield value, key
            yield from entries(value[key])

    for _ in range(rng.choice((1, 1, 2))):
        content = json.loads(text)
        holder, key = rng.choice(list(entries(content)))
        if rng.random() < 0.2:
            del holder[key]
        else:
            holder[key] = rng.choice(_VALUES)
        text = json.dumps(content)
    return text


def fuzz(path, text, use, damage=damaged_text, rounds=ROUNDS):
    """`use` reads the file and works with it. Each version must be used without a warning, or be refused clearly."""
    refusals = {}
    for seed in range(-1, rounds):
        version = text if seed < 0 else damage(text, random.Random(seed))
        path.write_text(version, encoding="utf-8")
        try:
            with warnings.catch_warnings(action="error"):
                use(path)
        except InputError as error:
            refusals[version] = error.faults
        except Exception as error:
            error.add_note(f"with seed {seed}:\n{version}")
            raise
    assert refusals
    assert refusals.get(text) is None, refusals[text]
    unclear = [fault for own in refusals.values() for fault in own if path.name not in fault or len(fault) > 1000]
    assert not unclear, unclear
