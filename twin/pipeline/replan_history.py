"""The re-plans of a real day so far, so that each starts from the last."""

from pathlib import Path

from twin import routing
from twin.errors import InputError
from twin.files import read_json, write_json
from twin.routing import Route

FORMAT = 1


class History:
    """Of one morning's plan, before `now_s`. Each re-plan is kept as every van's whole day."""

    def __init__(self, file: Path, policy: str, plan_checksum: int, now_s: float) -> None:
        self._head, self._now_s = {"format": FORMAT, "policy": policy, "plan": plan_checksum}, now_s
        try:
            stored = read_json(file) if file.is_file() else {}
            is_newer = stored.get("format", 0) > FORMAT
            is_ours = all(stored.get(key) == value for key, value in self._head.items())
            self._earlier = [own for own in stored["replans"] if own["now_s"] < now_s] if is_ours else []
            self.last_s: float | None = self._earlier[-1]["now_s"] if self._earlier else None
            self.last_routes = [routing.read_route(own) for last in self._earlier[-1:] for own in last["routes"]]
        except (ValueError, KeyError, TypeError, AttributeError):
            raise InputError(f"{file}: this file is damaged; delete it to start from the morning's plan") from None
        if is_newer:
            raise InputError(f"{file}: this file has a newer format; upgrade freight-twin")

    def write(self, file: Path, routes: list[Route]) -> None:
        latest = {"now_s": self._now_s, "routes": list(map(routing.route_content, routes))}
        write_json(file, self._head | {"replans": [*self._earlier, latest]})
