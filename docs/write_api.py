"""Write the API reference from the docstrings: python docs/write_api.py"""

import inspect
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import twin

PAGE = Path(__file__).with_name("api.md")
HEAD = """# API reference

These are the public names of `twin`, with their docstrings. [Python](python.md) shows them in use."""
# The other members of these classes serve the package itself.
ONLY = {"Policy": ("adjust", "forecast"), "Plan": (), "Problem": ()}


def reference() -> str:
    return "\n\n".join([HEAD, *(part for name in twin.__all__ for part in _parts(name))]) + "\n"


def _parts(name: str) -> Iterator[str]:
    public = getattr(twin, name)
    yield f"## `{name}`"
    yield from [] if inspect.isclass(public) else [f"`{name}{_parameters(public)}`"]
    yield _markdown(public)
    members = [own for own in vars(public) if not own.startswith("_")] if inspect.isclass(public) else []
    for member in ONLY.get(name, members):
        if inspect.isroutine(value := getattr(public, member)) or isinstance(value, property):
            yield f"### `{name}.{member}{_parameters(value) if callable(value) else ''}`"
            yield _markdown(value)


def _parameters(function: Any) -> str:
    parameters = inspect.signature(function).parameters.values()
    return str(inspect.Signature([own.replace(annotation=own.empty) for own in parameters if own.name != "self"]))


def _markdown(documented: Any) -> str:
    text = re.sub(r"^(Args|Attributes):\n", "", inspect.getdoc(documented) or "", flags=re.MULTILINE)
    text = re.sub(r"^Returns:\n +A", "It returns a", text, flags=re.MULTILINE)
    prose, prompt, example = text.partition(">>>")
    prose = re.sub(r"^    (\w[\w, ]*): ", r"- `\1`: ", prose, flags=re.MULTILINE)
    return re.sub(r"\n +", " ", prose) + f"```pycon\n{prompt}{example}\n```" * bool(example)


if __name__ == "__main__":
    PAGE.write_text(reference(), encoding="utf-8")
