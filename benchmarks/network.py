#!/usr/bin/env python3
"""How soon the search pays on a large network: the count of a cover of all its junctions at three time limits. Prints a Markdown table.

  network.py COPPICE... [-- OPTIONS]   each executable in turn, on paths within 20,000 unless other options of `solve` are given
  network.py --save FILE               only writes the network
"""

import json
import math
import random
import subprocess
import sys
import tempfile
from pathlib import Path

SIDE = 500
LIMITS = ["0", "5s", "30s"]
PATHS = ["--shape", "path", "--bound", "20000"]


def roads(side: int = SIDE) -> str:
    """Bent blocks that are small in towns and large between them. Main roads go through; of the other streets, enough remain to reach
    every junction, and a third of the rest. As on a road map, a junction has 2.7 streets on average, and one in nine is a dead end."""
    draw = random.Random(1)

    def along(step: int) -> float:
        return 100 * step + 1100 * math.sin(step / 16)

    places = [(along(node % side + draw.uniform(-0.4, 0.4)), along(node // side + draw.uniform(-0.4, 0.4))) for node in range(side * side)]
    streets = [(node - 1, node, node // side % 20 == 0) for node in range(side * side) if node % side]
    streets += [(node - side, node, node % side % 20 == 0) for node in range(side, side * side)]
    leaders = list(range(side * side))

    def leader(node: int) -> int:
        while leaders[node] != node:
            leaders[node] = leaders[leaders[node]]
            node = leaders[node]
        return node

    kept = []
    for start, end, is_main in sorted(streets, key=lambda street: (not street[2], draw.random())):
        if is_main or leader(start) != leader(end) or draw.random() < 1 / 3:
            leaders[leader(start)] = leader(end)
            kept.append((start, end, math.dist(places[start], places[end]) * (1 if is_main else draw.uniform(1, 1.3))))
    return "from,to,distance\n" + "".join(f"{start},{end},{length:.1f}\n" for start, end, length in sorted(kept))


def solve(coppice: str, file: Path, options: list[str], limit: str) -> dict:
    out = file.with_suffix(".json")
    subprocess.run([coppice, "solve", file, *options, "--time-limit", limit, "--out", out], check=True, stdout=subprocess.DEVNULL)
    return json.loads(out.read_text(encoding="utf-8"))


def compare(executables: list[str], options: list[str]) -> None:
    print("| Executable | Limit | Solve, s | Parts | Heaviest | Lower bound |\n|---|--:|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "roads.csv")
        file.write_text(roads(), encoding="utf-8")
        for coppice in executables:
            for limit in LIMITS:
                result = solve(coppice, file, options, limit)
                print(f"| {coppice} | {limit} | {result['seconds']:.1f} | {result['count']:,} | {result['maxWeight']:,.0f} "
                      f"| {result['lowerBound']:,.0f} |", flush=True)


if __name__ == "__main__":
    match sys.argv[1:]:
        case ["--save", name]:
            Path(name).write_text(roads(), encoding="utf-8")
        case [first, *_] as words if not first.startswith("-"):
            end = words.index("--") if "--" in words else len(words)
            compare(words[:end], words[end + 1:] or PATHS)
        case _:
            sys.exit(__doc__)
