"""One module a command, each with `async def run(arguments) -> Status`."""
