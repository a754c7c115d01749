"""Running the `twin` command in a process of its own."""

import os
import subprocess
import sys

TWIN = [sys.executable, "-m", "twin"]


def twin(folder, *arguments, through=(), **environment):
    """`through` is a command that starts it."""
    command, environment = [*through, *TWIN, *arguments], os.environ | environment
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True, check=False)
    assert "Traceback" not in done.stderr
    return done
