#!/usr/bin/env python3
"""Checks and measures --cover edges on generated towns, which are grids with bent blocks and some streets missing.

Usage: benchmarks/streets.py COPPICE postman   the single tour and path beside NetworkX's optimum, on seeded networks
       benchmarks/streets.py COPPICE scale     10,000 and 200,000 streets: time, memory and the gap, on one thread

The first needs NetworkX.
"""

import itertools
import json
import math
import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

Street = tuple[str, str, float]


def town(side: int, draw: random.Random) -> list[Street]:
    at = {(i, j): (100 * i + draw.uniform(-30, 30), 100 * j + draw.uniform(-30, 30)) for i in range(side) for j in range(side)}
    return [(f"{i}-{j}", f"{a}-{b}", round(math.dist(at[i, j], at[a, b]), 1))
            for i, j in at for a, b in ((i + 1, j), (i, j + 1))
            if (a, b) in at and (a > i or i in (0, side - 1) or draw.random() < 0.6)]


def solve(coppice: str, streets: list[Street], *options: str) -> tuple[dict, float, int]:
    """The result, the process's seconds and its peak megabytes."""
    draw = random.Random(1)
    with tempfile.TemporaryDirectory() as folder:
        table, result = Path(folder, "streets.csv"), Path(folder, "result.json")
        table.write_text("from,to,distance,doors\n" + "".join(f"{a},{b},{length},{draw.randrange(6)}\n" for a, b, length in streets))
        started = time.monotonic()
        command = [coppice, "solve", table, "--cover", "edges", "--threads", "1", "--out", result, *options]
        _, status, usage = os.wait4(subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL).pid, 0)
        seconds = time.monotonic() - started
        if status:
            sys.exit(f"Failed: {' '.join(options)}")
        return json.loads(result.read_text()), seconds, usage.ru_maxrss >> 10


def optimum(streets: list[Street], directed: bool, closed: bool) -> float:
    import networkx as nx

    graph = nx.MultiDiGraph() if directed else nx.MultiGraph()
    graph.add_weighted_edges_from((a, b, round(10 * length)) for a, b, length in streets)
    if directed:
        flow = nx.MultiDiGraph(graph)
        nx.set_node_attributes(flow, {v: graph.out_degree(v) - graph.in_degree(v) for v in graph}, "demand")
        if not closed:
            flow.add_nodes_from([("start", {"demand": -1}), ("end", {"demand": 1})])
            flow.add_weighted_edges_from(arc for v in graph for arc in (("start", v, 0), (v, "end", 0)))
        return (graph.size("weight") + nx.min_cost_flow_cost(flow)) / 10
    odd = [v for v in graph if graph.degree(v) % 2]
    far = {v: nx.single_source_dijkstra_path_length(graph, v) for v in odd}
    pairs = nx.Graph()
    pairs.add_weighted_edges_from((a, b, far[a][b]) for a, b in itertools.combinations(odd, 2))
    pairs.add_weighted_edges_from((end, v, 0) for end in (() if closed else ("start", "end")) for v in odd)
    return (graph.size("weight") + sum(pairs[a][b]["weight"] for a, b in nx.min_weight_matching(pairs))) / 10


def postman(coppice: str) -> None:
    for seed in range(40):
        draw, directed, shape = random.Random(seed), seed % 2 == 1, "tour" if seed % 4 < 2 else "path"
        streets = town(draw.randrange(5, 13), draw)
        streets += [(a, draw.choice((a, b)), length + 7) for a, b, length in draw.sample(streets, 5)]
        if directed:
            # The way back is longer, so that it is a street of its own; a third of the cross streets have none.
            streets += [(b, a, length + 1) for a, b, length in streets if a.split("-")[0] != b.split("-")[0] or draw.random() < 0.67]
            streets += [(f"0-{j + 1}", f"0-{j}", 500) for j in range(12) if any(b == f"0-{j + 1}" for _, b, _ in streets)]
        result, _, _ = solve(coppice, streets, "--shape", shape, "--parts", "1", *["--directed"] * directed)
        best = optimum(streets, directed, shape == "tour")
        print(f"{len(streets):4} streets, {'directed ' * directed}{shape}: {result['totalWeight']:.1f}, {result['status']}; NetworkX {best:.1f}")
        if result["status"] != "optimal" or not math.isclose(result["totalWeight"], best):
            sys.exit("They differ.")


def scale(coppice: str) -> None:
    print("| Streets | Problem | Parts | Solve, s | Whole process, s | Peak MB | Gap |\n|--:|---|--:|--:|--:|--:|--:|")
    for side in (80, 354):
        streets, depot = town(side, random.Random(1)), f"--depot {side // 2}-{side // 2}"
        for problem in ("--shape tour --parts 1", "--shape path --parts 1", "--shape tour --parts 12", "--shape path --bound 20000",
                        f"--shape tour {depot} --capacity doors=1000 --minimise total"):
            result, seconds, megabytes = solve(coppice, streets, *problem.split(), "--time-limit", "10s")
            gap = result[result["objective"]] / result["lowerBound"] - 1
            print(f"| {len(streets):,} | `{problem}` | {result['count']:,} | {result['seconds']:.1f} | {seconds:.1f} | {megabytes} | {gap:.1%} |",
                  flush=True)


if __name__ == "__main__":
    {"postman": postman, "scale": scale}.get(sys.argv[-1], lambda _: sys.exit(__doc__))(sys.argv[1] if sys.argv[2:] else "")
