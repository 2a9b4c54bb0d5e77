"""`python -m morfa`: the command that was installed with this package, wherever PATH leads."""

import os
import signal
import subprocess
import sys
from importlib import metadata


def main() -> int:
    files = metadata.files("morfa") or []
    found = [str(file.locate()) for file in files if file.name in ("morfa", "morfa.exe")]
    if not found or not os.path.isfile(found[0]):
        print("error: the morfa command was not installed with this package", file=sys.stderr)
        return 2
    command = [found[0], *sys.argv[1:]]
    if os.name == "posix":
        os.execv(command[0], command)
    # Windows cannot replace a process. There, Ctrl-C reaches both.
    signal.signal(signal.SIGINT, lambda *_: None)
    return subprocess.call(command)


if __name__ == "__main__":
    sys.exit(main())
