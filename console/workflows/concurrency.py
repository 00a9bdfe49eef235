"""Doing the same work for many items, several at a time."""

import asyncio
from collections import deque
from collections.abc import AsyncGenerator, Callable, Coroutine, Iterable, Iterator
from itertools import islice
from typing import Any, TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")


async def in_order(
    lanes: int, work: Callable[[Item], Coroutine[Any, Any, Result]], items: Iterable[Item]
) -> AsyncGenerator[tuple[Item, Result], None]:
    """Each item with its result, in the items' order. For queries: an error cancels the rest."""
    running: deque[tuple[Item, asyncio.Task[Result]]] = deque()
    try:
        for item in items:
            running.append((item, asyncio.create_task(work(item))))
            if len(running) >= lanes:
                first, task = running.popleft()
                yield first, await task
        while running:
            first, task = running.popleft()
            yield first, await task
    finally:
        for _, task in running:
            task.cancel()
        await asyncio.gather(*(task for _, task in running), return_exceptions=True)


def batches(items: Iterable[Item], size: int) -> Iterator[list[Item]]:
    rest = iter(items)
    return iter(lambda: list(islice(rest, size)), [])
