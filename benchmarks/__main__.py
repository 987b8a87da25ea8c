"""Run the named benchmarks, or all of them. The exit code is 1 if a target is missed."""

import os
import platform
import sys

from . import accuracy, browser, chapter, engine, exact, kernel, memory, playback

BENCHMARKS = {
    module.__name__.split(".")[-1]: module.run
    for module in (accuracy, engine, exact, kernel, browser, playback, chapter, memory)
}

names = sys.argv[1:] or list(BENCHMARKS)
if unknown := set(names) - BENCHMARKS.keys():
    sys.exit(f"There is no benchmark {', '.join(sorted(unknown))}. Choose from {', '.join(BENCHMARKS)}.")
print(f"Python {platform.python_version()} on {platform.system()} {platform.machine()}, {os.cpu_count()} cores")
met = [BENCHMARKS[name]() for name in names]
sys.exit(0 if all(met) else "A target was missed.")
