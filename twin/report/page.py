"""The shell that every report shares: one HTML file with its style and scripts inside."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from twin.report import wording

_HERE = Path(__file__).parent
STATIC = _HERE / "static"
# For any page that shows a plan on the map and in timelines. The scripts become one module, in this order.
PLAN_ASSETS = (
    *("answer.css", "charts.css", "map.css", "orders.css"),
    *("dom.js", "geometry.js", "viewport.js", "streets.js", "markers.js", "street_map.js"),
)
TEMPLATES = Environment(
    loader=FileSystemLoader(_HERE / "templates"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
TEMPLATES.filters |= wording.FILTERS
TEMPLATES.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}


def render_page(title: str, body_html: str, *, assets: Sequence[str] = ()) -> str:
    """A whole page. `title` is text; `body_html` must already be escaped. `assets` names further files of static/."""
    style, script = (Markup(joined([STATIC / name for name in assets], suffix)) for suffix in (".css", ".js"))
    return render("page.html", title=title, body=Markup(body_html), style=style, script=script)


def joined(files: Sequence[Path], suffix: str) -> str:
    """The text of those with this suffix, after what every page has."""
    return "\n".join(
        file.read_text(encoding="utf-8") for file in (STATIC / "page.css", *files) if file.suffix == suffix
    )


def render(template: str, **values: Any) -> str:
    return TEMPLATES.get_template(template).render(values)
