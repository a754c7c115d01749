"""The time that a whole run still needs, from its steps' expected times and the pace so far."""

from twin.pipeline.progress import Ahead

_TRUST_S = 10  # the pace counts as 1 until about this much work is done


class TimeLeft:
    def __init__(self) -> None:
        self._spent_s = self._done_s = 0.0  # on finished tasks: as taken, and as expected
        self._task_s = self._later_s = 0.0

    def start(self, label: str, steps: int, ahead: Ahead) -> None:
        """`ahead` holds the task's own steps too."""
        self._task_s = sum([seconds for own, seconds in ahead if own == label][:steps])
        self._later_s = sum(seconds for _, seconds in ahead) - self._task_s

    def finish(self, taken_s: float) -> None:
        self._spent_s, self._done_s = self._spent_s + taken_s, self._done_s + self._task_s

    def seconds(self, share: float, taken_s: float) -> float:
        """After `taken_s` of the present task, which has done this share of its work."""
        pace = (self._spent_s + _TRUST_S) / (self._done_s + _TRUST_S)
        if share == 0 or self._task_s == 0:
            own_s = taken_s * (1 / share - 1) if share else max(pace * self._task_s - taken_s, 0)
            return own_s + pace * self._later_s
        pace = (self._spent_s + taken_s + _TRUST_S) / (self._done_s + share * self._task_s + _TRUST_S)
        whole_task_s = taken_s + (1 - share) * pace * self._task_s  # the further it is, the more its own pace counts
        return (1 - share) * whole_task_s + pace * self._later_s
