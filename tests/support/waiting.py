"""Waiting for a state, by the signal that something has changed."""

import asyncio


async def until(account, condition):
    changed, listener = asyncio.Event(), account.listener
    listener.changed = changed.set
    async with asyncio.timeout(20):
        while not condition():
            await changed.wait()
            changed.clear()
    del listener.changed
