#!/usr/bin/env python3
"""layouts.py COPPICE: cables for 2,000 turbines, and districts of 200,000 streets, on one thread. Prints a Markdown table."""

import json
import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

CABLES = ["--no-crossing", "--bound", "sites=10", "--minimise", "total", *(word for depot in range(4) for word in ("--depot", f"S{depot}"))]
DISTRICTS = ["--cover", "edges", "--shape", "district"]


def farm() -> str:
    """50 by 40 turbines in exact rows, and four substations that each stand in one of the rows."""
    turbines = (f"T{x}_{y},{700 * x},{500 * y}\n" for x in range(50) for y in range(40))
    substations = (f"S{number},{700 * x + 350},{500 * y}\n" for number, (x, y) in enumerate([(5, 5), (30, 10), (12, 30), (40, 30)]))
    return "id,x,y\n" + "".join(turbines) + "".join(substations)


def town(side: int = 317) -> str:
    """A square grid of streets, each from 30 to 200 long."""
    draw = random.Random(1)
    streets = ((x * side + y, a * side + b) for x in range(side) for y in range(side) for a, b in ((x + 1, y), (x, y + 1)) if max(a, b) < side)
    return "from,to,distance\n" + "".join(f"{start},{end},{draw.randint(30, 200)}\n" for start, end in streets)


def main(coppice: str) -> None:
    print("| Problem | Seconds | Peak MB | Parts | Above the lower bound |\n|---|--:|--:|--:|--:|")
    cases = [("2,000 turbines", farm, CABLES), ("200,344 streets in 12", town, [*DISTRICTS, "--parts", "12"]),
             ("200,344 streets, 50,000 each", town, [*DISTRICTS, "--bound", "50000"])]
    with tempfile.TemporaryDirectory() as folder:
        file, out = Path(folder, "input.csv"), Path(folder, "result.json")
        for name, make, options in cases:
            file.write_text(make(), encoding="utf-8")
            started = time.perf_counter()
            command = [coppice, "solve", file, *options, "--time-limit", "10s", "--threads", "1", "--out", out]
            _, status, usage = os.wait4(subprocess.Popen(command, stdout=subprocess.DEVNULL).pid, 0)
            seconds = time.perf_counter() - started
            if status:
                sys.exit(f"{name}: no cover")
            result = json.loads(out.read_text(encoding="utf-8"))
            gap = result[result["objective"]] / result["lowerBound"] - 1
            print(f"| {name} | {seconds:.1f} | {usage.ru_maxrss / 1024:.0f} | {result['count']} | {gap:.2%} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1]) if len(sys.argv) == 2 else sys.exit(__doc__)
