"""Running many independent queries, by either method."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Literal, TypeVar

from twin.cores import core_count
from twin.errors import InputError
from twin.paths.problem import Paths, Query

Method = Literal["fast", "milp"]
Kept = TypeVar("Kept")


def solve_queries(queries: Sequence[Query], method: Method, keep: Callable[[Paths], Kept]) -> list[Kept]:
    """Answer the queries in order. `keep` shrinks each answer at once, so that the paths never pile up in memory."""
    if method == "milp":
        from twin.paths.milp import solve_by_milp

        return [keep(solve_by_milp(query)) for query in queries]
    if method != "fast":
        raise InputError(f'method is {method!r}; use "fast" or "milp"')
    from twin.paths.bisection import solve_by_bisection

    def answer(query: Query) -> Kept:
        return keep(solve_by_bisection(query))

    threads = min(core_count(), len(queries))
    if threads <= 1:
        return [answer(query) for query in queries]
    with ThreadPoolExecutor(threads) as pool:
        return list(pool.map(answer, queries))
