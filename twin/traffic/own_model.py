"""A user's own SUMO model, copied into one folder and checked before any day is simulated."""

import math
import re
import shutil
from collections.abc import Iterable
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Self
from xml.etree.ElementTree import Element

from twin.clock import DAY_S, HOUR_S, format_clock
from twin.errors import InputError
from twin.files import read_json, scratch_folder, write_json
from twin.network import require_xml
from twin.simulator import run_program
from twin.traffic.model_files import MODEL_OPTIONS, all_files, copy_silenced, merge_routes, top_elements
from twin.traffic.sumocfg import Configuration

FORMAT = 1
DOCUMENT = "model.json"
LONGEST_PERIOD_S = 27 * HOUR_S  # a day, and the time for its streets to clear
_ROUNDED_TO_S = 300
_ROOTS = {"net-file": "net", "route-files": "routes"}
_MERGED, _BUILT_NET = "model-routes.xml", "model-net.xml"
_UNDEFINED = re.compile(r"The (vehicle type|route) '[^']*' for \w+ '[^']*' is not known\.")


@dataclass(frozen=True, eq=False)
class OwnModel:
    """Its times are the twin's, after midnight. SUMO's clock runs `offset_s` behind."""

    folder: Path
    names: dict[str, str]  # of each file in the folder, the user's name for it
    options: dict[str, str]
    offset_s: float
    begin_s: float
    last_departure_s: float
    end_s: float | None  # or else it runs until the streets are empty

    @classmethod
    def read(cls, folder: Path) -> Self:
        return cls(folder, **{key: value for key, value in read_json(folder / DOCUMENT).items() if key != "format"})

    def copy_to(self, folder: Path) -> None:
        for name in (*self.names, DOCUMENT):
            shutil.copyfile(self.folder / name, folder / name)

    def in_users_names(self, text: str) -> str:
        return re.sub(r"model-\w+\.xml", lambda copy: self.names.get(copy[0], copy[0]), text)


def adopt_model(configuration: Configuration, built_net: Path, starts_at_s: float, folder: Path) -> OwnModel:
    """Fill `folder` with the model, and raise InputError with whatever SUMO objects to."""
    names, options = _copy_files(configuration, built_net, folder)
    options = configuration.options | options
    begin_s, end_s = (_seconds(options.get(side, "-1")) for side in ("begin", "end"))
    assert begin_s is not None, "SUMO has read it"
    assert end_s is not None, "SUMO has read it"
    begin_s, end_s = max(begin_s, 0), end_s if end_s >= 0 else math.inf
    spans_s = _departure_spans_s(configuration, begin_s, end_s)
    if not spans_s:
        raise InputError(f"{configuration.name}: no vehicle sets out in the time that it simulates; add its routes")
    if "load-state" not in options:
        begin_s = max(begin_s, min(spans_s)[0] // _ROUNDED_TO_S * _ROUNDED_TO_S)
        options["begin"] = f"{begin_s:.3f}"
    last_s = min(max(until_s for _, until_s in spans_s), end_s)
    if (last_s if math.isinf(end_s) else end_s) - begin_s > LONGEST_PERIOD_S:
        raise InputError(
            f"{configuration.name}: the model runs for more than {LONGEST_PERIOD_S / HOUR_S:.0f} hours; "
            "choose one day with begin and end in a SUMO configuration"
        )
    offset_s = starts_at_s - (starts_at_s + begin_s) // DAY_S * DAY_S
    until_s = None if math.isinf(end_s) else end_s + offset_s
    model = OwnModel(folder, names, options, offset_s, begin_s + offset_s, last_s + offset_s, until_s)
    write_json(folder / DOCUMENT, {"format": FORMAT} | {k: v for k, v in asdict(model).items() if k != "folder"})
    _load_once(model, configuration)
    return model


def require_within(period_s: tuple[float, float], hours_s: tuple[float, float], *, what: str, fix: str) -> None:
    if not period_s[0] - _ROUNDED_TO_S < hours_s[0] <= hours_s[1] < period_s[1] + _ROUNDED_TO_S:
        hours = "-".join(dict.fromkeys(map(format_clock, hours_s)))
        raise InputError(
            f"{what} {hours}, but the SUMO model covers only {'-'.join(map(format_clock, period_s))}; {fix} within "
            "that period. If the model's clock does not start at midnight, set [traffic] starts_at"
        )


def _copy_files(configuration: Configuration, built_net: Path, folder: Path) -> tuple[dict[str, str], dict[str, str]]:
    """Return the user's name for each copy, and the options that name the copies."""
    copies = {file: f"model-{number}.xml" for number, file in enumerate(all_files(configuration))}
    option_of = {file: option for option, files in configuration.files.items() for file in files}
    options = {option: ",".join(copies[file] for file in files) for option, files in configuration.files.items()}
    names = {}
    if "additional-files" not in options and configuration.options.get("route-steps") == "0":
        routes = configuration.files.get("route-files", ())
        for file in routes:
            require_xml(file, ("routes", "additional", "flows", "trips"), "a SUMO route file")
        merge_routes(routes, folder / _MERGED, copies.__getitem__)
        names[_MERGED], options["route-files"] = " and ".join(file.name for file in routes), _MERGED
        copies = {file: copy for file, copy in copies.items() if file not in routes}
    for file, copy in copies.items():
        names[copy], option = file.name, option_of.get(file, "additional-files")
        if option in (*MODEL_OPTIONS, "net-file"):
            copy_silenced(file, folder / copy, copies.__getitem__, _ROOTS.get(option, "additional"))
        else:
            shutil.copyfile(file, folder / copy)
    if "net-file" not in options:
        shutil.copyfile(built_net, folder / _BUILT_NET)
        names[_BUILT_NET], options["net-file"] = "the map", _BUILT_NET
    return names, options


def _load_once(model: OwnModel, configuration: Configuration) -> None:
    begin = model.options.get("begin")
    with scratch_folder() as folder:
        model.copy_to(folder)
        try:
            loading = {"route-steps": 0, "end": begin or "0"} if begin else {"end": 0}
            run_program("sumo", model.options | loading, folder, blame=Path(configuration.name))
        except InputError as error:
            raise InputError(_with_advice(model.in_users_names(str(error)), configuration)) from None


def _with_advice(message: str, configuration: Configuration) -> str:
    if configuration.name.endswith(".sumocfg") or not (undefined := _UNDEFINED.search(message)):
        return message
    example = "types.add.xml" if undefined[1] == "vehicle type" else "routes.rou.xml"
    listed = ", ".join(f'"{name}"' for name in (example, *(file.name for file in configuration.files["route-files"])))
    return f"{configuration.name}: {undefined[0]} Name the file that defines it too: routes = [{listed}]"


def _departure_spans_s(configuration: Configuration, begin_s: float, end_s: float) -> list[tuple[float, float]]:
    """For each file, when its first and its last vehicle set out, on SUMO's clock."""
    others = {file for option, files in configuration.files.items() if option not in MODEL_OPTIONS for file in files}
    spans_s = (_span_s(top_elements(file), begin_s, end_s) for file in all_files(configuration) if file not in others)
    return [(first_s, last_s) for first_s, last_s in spans_s if first_s <= last_s]


def _span_s(elements: Iterable[Element], begin_s: float, end_s: float) -> tuple[float, float]:
    first_s, last_s = math.inf, -math.inf
    for element in elements:
        if element.tag in ("vehicle", "trip"):
            depart = element.get("depart", "")
            from_s = until_s = begin_s if depart == "begin" else _seconds(depart)
        elif element.tag in ("flow", "interval") or (element.tag == "calibrator" and len(element)):
            flow = element[0] if element.tag == "calibrator" else element
            from_s = _seconds(flow.get("begin", str(begin_s)))
            until_s = _seconds((element[-1] if flow is not element else flow).get("end", str((from_s or 0) + DAY_S)))
        else:
            continue
        if from_s is not None and until_s is not None and from_s < end_s and until_s >= begin_s:
            first_s, last_s = min(first_s, from_s), max(last_s, until_s)
    return first_s, last_s


def _seconds(time: str) -> float | None:
    """SUMO's seconds or [days:]h:mm:ss. None for a word such as "triggered"."""
    try:
        parts = [float(part) for part in reversed(time.split(":"))]
    except ValueError:
        return None
    return sum(part * unit_s for part, unit_s in zip(parts, (1, 60, HOUR_S, DAY_S), strict=False))
