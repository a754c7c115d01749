"""The plan as it stands, to print or to take away."""

import io
import zipfile
from collections.abc import Iterator
from pathlib import Path

import pandas as pd

from twin import report
from twin.clock import format_clock_to_second
from twin.errors import InputError
from twin.files import scratch_folder
from twin.ledger import REPLANNED
from twin.report.caveats import warnings_for_drivers
from twin.routing import Reload, Visit
from twin.tables import write_csv
from twin.workbench.bench import Workbench
from twin.workbench.draft import Draft
from twin.workbench.project import POLICY


def download(bench: Workbench, name: str) -> bytes:
    """The names are ours, and none is a path."""
    if name == "replay.html" and "replay" in bench.answers:
        return Path(bench.answers["replay"].report).read_bytes()
    if (
        name == "replanned.html"
        and (file := bench.project.out / REPLANNED / f"run_sheets/{POLICY}/print.html").is_file()
    ):
        return file.read_bytes()
    draft, outlook = bench.draft(), bench.state.outlook
    if not outlook or name not in ("plan.csv", "sheets.html", "sheets.zip"):
        raise InputError("There is no such file yet.")
    with scratch_folder() as folder:
        write_csv(pd.DataFrame(_rows(draft)), folder / POLICY / "plan.csv", byte_order_mark=True)
        if name != "plan.csv":
            warnings = list(warnings_for_drivers(len(draft.all_breaches), is_calibrated=bench.state.is_calibrated))
            report.write_run_sheets({POLICY: outlook.vans}, draft.day.fleet, folder, {POLICY: warnings})
        return (
            _zipped(folder / POLICY)
            if name == "sheets.zip"
            else (folder / POLICY / name.replace("sheets", "print")).read_bytes()
        )


def _rows(draft: Draft) -> Iterator[dict[str, object]]:
    """As the table of a given plan."""
    names = dict(zip(draft.day.orders["id"], draft.day.orders["name"], strict=True))
    for route in draft.plan.routes:
        of_van = {
            "depart": format_clock_to_second(route.depart_s),
            "vehicle_type": draft.day.problem.fleet[route.vehicle_type].name,
        }
        calls = (call for call in route.calls if isinstance(call, Visit | Reload))  # calls at hubs follow from these
        for number, call in enumerate(calls, start=1):
            order = call.id if isinstance(call, Visit) else "reload"
            what = {
                "sequence": number,
                "order": order,
                "name": names.get(order, ""),
                "start": format_clock_to_second(call.start_s),
            }
            yield {"vehicle": route.vehicle} | what | of_van


def _zipped(folder: Path) -> bytes:
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for file in sorted(folder.iterdir()):
            archive.write(file, file.name)
    return content.getvalue()
