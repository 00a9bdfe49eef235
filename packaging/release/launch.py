"""The bundle's entry point: it undoes what bundling does to a process, then runs the console."""

import os
import sys
from pathlib import Path

# Programs that the console starts, such as notify-send, must not load the bundle's libraries.
if sys.platform == "linux":
    os.environ.pop("LD_LIBRARY_PATH", None)
    if original := os.environ.pop("LD_LIBRARY_PATH_ORIG", ""):
        os.environ["LD_LIBRARY_PATH"] = original

# A Windows program with no console window has no standard streams.
for name in ("stdout", "stderr"):
    if getattr(sys, name) is None:
        setattr(sys, name, Path(os.devnull).open("w", encoding="utf-8"))  # noqa: SIM115

if __name__ == "__main__":
    from console.__main__ import main

    sys.exit(main())
