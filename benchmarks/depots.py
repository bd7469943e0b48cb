#!/usr/bin/env python3
"""depots.py COPPICE: deliveries with a capacity from ten depots, at 10,000 and 100,000 uniform sites. Prints a Markdown table."""

import json
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

DEPOTS = [word for depot in range(10) for word in ("--depot", str(depot))]
PROBLEM = ["--shape", "tour", "--capacity", "250", "--minimise", "total", *DEPOTS]


def save(path: Path, sites: int) -> Path:
    """One site to each unit of area, with demands from 1 to 9: about 50 sites a tour."""
    draw, side = random.Random(1), sites**0.5
    rows = (f"{site},{draw.uniform(0, side):.4f},{draw.uniform(0, side):.4f},{draw.randint(1, 9)}\n" for site in range(sites + 10))
    path.write_text("id,x,y,demand\n" + "".join(rows), encoding="utf-8")
    return path


def solve(coppice: str, file: Path, limit: str) -> tuple[float, float, dict]:
    """The whole process's seconds and peak megabytes, and the result, which has passed the verifier."""
    out = file.with_suffix(".json")
    started = time.perf_counter()
    process = subprocess.Popen([coppice, "solve", file, *PROBLEM, "--time-limit", limit, "--out", out], stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"coppice failed on {file.name}")
    return time.perf_counter() - started, usage.ru_maxrss / 1024, json.loads(out.read_text(encoding="utf-8"))


def main(coppice: str) -> None:
    print("| Sites | Limit | Solve, s | Process, s | Peak MB | Tours | Total over its lower bound |\n|--:|--:|--:|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        for sites, limit, runs in [(10_000, "0", 3), (100_000, "0", 3), (100_000, "10s", 1)]:
            file = save(Path(folder) / "sites.csv", sites)
            seconds, megabytes, results = zip(*(solve(coppice, file, limit) for _ in range(runs)))
            solving, last = statistics.median(result["seconds"] for result in results), results[-1]
            print(f"| {sites:,} | {limit} | {solving:.2f} | {statistics.median(seconds):.2f} | {max(megabytes):.0f} "
                  f"| {last['count']:,} | {last['totalWeight'] / last['lowerBound']:.3f} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1]) if len(sys.argv) == 2 else sys.exit(__doc__)
