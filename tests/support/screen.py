"""A real X server with a window manager, and someone at its keyboard."""

import contextlib
import os
import subprocess
import time

PATIENCE = 60


def until(condition):
    """Each try is a process to wait for, so this needs no pause of its own."""
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        assert time.monotonic() < deadline, "it did not happen"
    return result


class Screen(contextlib.ExitStack):
    def __init__(self, folder):
        super().__init__()
        self._folder = folder
        unwanted = ("QT_QPA_PLATFORM", "WAYLAND_DISPLAY", "PYTHONPATH")
        self._environment = {key: os.environ[key] for key in os.environ if key not in unwanted}

    def __enter__(self):
        options = ("-displayfd", "1", "-screen", "0", "1400x900x24", "-nolisten", "tcp", "-noreset")
        server = self.start("Xvfb", *options, stdout=subprocess.PIPE, text=True)
        self._environment["DISPLAY"] = f":{server.stdout.readline().strip()}"
        self.start("openbox")
        until(lambda: self.do("get_num_desktops"))
        return self

    def start(self, *command, **options):
        process = subprocess.Popen(command, cwd=self._folder, env=self._environment, **options)
        self.enter_context(process)
        self.callback(process.terminate)
        return process

    def do(self, *arguments):
        options = {"env": self._environment, "capture_output": True, "text": True}
        return subprocess.run(["xdotool", *arguments], timeout=PATIENCE, **options).stdout.strip()

    def title(self):
        return self.do("getactivewindow", "getwindowname")

    def wait_for(self, title):
        until(lambda: title in self.title())

    def press_until(self, keys, condition):
        """For a key that does nothing until the window is ready for it."""

        def attempt():
            if not (done := condition()):
                self.do("key", keys)
            return done

        until(attempt)

    def register(self, name):
        self.wait_for("Practice (test)")
        self.press_until("ctrl+n", lambda: "Register" in self.title())
        self.do("type", name)
        self.press_until("Return", lambda: "Register" not in self.title())

    def quit(self, program):
        self.wait_for("– EPP Console")
        self.do("key", "ctrl+q")
        assert program.wait(PATIENCE) == 0
