#!/usr/bin/env python3
"""Measures a published coppice at scale. Needs NumPy and SciPy.

  scale.py COPPICE build [OTHER]         start-up, and a million points beside SciPy's spanning tree; in turn with another executable
  scale.py COPPICE tool TOOL             a small solve with the installed .NET tool, in turn with the published executable
  scale.py COPPICE search                a minute's search on a million points
  scale.py COPPICE threads FILE BOUND    search work on one thread, on two, and in two processes
  scale.py COPPICE workers FILE BOUND    search work with one single-slot worker, and with two
"""

import json
import os
import socket
import statistics
import subprocess
import sys
import tempfile
import time
import urllib.request
from pathlib import Path

import numpy as np
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import minimum_spanning_tree
from scipy.spatial import Delaunay

MILLION = 1_000_000
# With one site to each unit of area, a spanning tree's mean edge is 0.65, so this holds about 100 sites.
BOUND = "65"
SEARCH_TIME = "15s"


def points(kind: str, count: int) -> np.ndarray:
    random, side = np.random.default_rng(1), count**0.5
    uniform = random.random((count, 2)) * side
    if kind == "clustered":
        centres = random.integers(200, size=count)
        return uniform[centres] + random.normal(size=(count, 2)) * random.uniform(0.5, 15, 200)[centres, None]
    return uniform[random.integers(count // 200, size=count)] if kind == "duplicated" else uniform


def save(folder: Path, kind: str, count: int) -> Path:
    path = folder / f"{kind}-{count}.csv"
    rows = np.column_stack([np.arange(1, count + 1), points(kind, count)])
    np.savetxt(path, rows, fmt="%d,%.6f,%.6f", header="id,x,y", comments="")
    return path


def whole_process(command: list) -> tuple[float, float]:
    """Seconds and peak megabytes."""
    started = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"failed: {command}")
    return time.perf_counter() - started, usage.ru_maxrss / 1024


def scipy_seconds(xy: np.ndarray) -> float:
    started = time.perf_counter()
    starts, ends = Delaunay(xy).vertex_neighbor_vertices
    origins = np.repeat(np.arange(len(xy)), np.diff(starts))
    origins, ends = origins[origins < ends], ends[origins < ends]
    minimum_spanning_tree(coo_matrix((np.hypot(*(xy[origins] - xy[ends]).T), (origins, ends)), shape=(len(xy), len(xy))))
    return time.perf_counter() - started


def in_turn(executables: list, file: Path, bound: str, rounds: int) -> list[tuple[float, float]]:
    """For each executable, its median seconds and peak megabytes from a file to a written first cover. Taking turns shares out the noise."""
    solve = ["solve", file, "--bound", bound, "--time-limit", "0", "--out", file.with_name("cover.json")]
    runs = [[whole_process([executable, *solve]) for executable in executables] for _ in range(rounds)]
    return [(statistics.median(seconds for seconds, _ in own), max(megabytes for _, megabytes in own)) for own in zip(*runs)]


def build(executables: list, folder: Path) -> None:
    print("| Points |", *(f"{name}: seconds | Peak MB |" for name in executables))
    print("|---|" + "--:|--:|" * len(executables))
    figures = {}
    for kind, count in [("uniform", 50), ("uniform", MILLION // 10), *((kind, MILLION) for kind in ("uniform", "clustered", "duplicated"))]:
        figures[kind, count] = in_turn(executables, save(folder, kind, count), BOUND if count > 50 else "5", 3 if count == MILLION else 7)
        print(f"| {count:,} {kind} |", *(f"{seconds:.2f} | {megabytes:.0f} |" for seconds, megabytes in figures[kind, count]), flush=True)
    peer = scipy_seconds(points("uniform", MILLION))
    print(f"\nSciPy takes {peer:.1f} s on the million uniform points.")
    for name, (million, _), (tenth, _) in zip(executables, figures["uniform", MILLION], figures["uniform", MILLION // 10]):
        print(f"{name} is {peer / million:.1f} times as fast. Ten times the points take it {million / tenth:.1f} times as long.")


def tool(coppice: str, installed: str, folder: Path) -> None:
    (published, _), (packed, _) = in_turn([coppice, installed], save(folder, "uniform", 50), "5", 21)
    print(f"The tool takes {packed:.3f} s and the published executable {published:.3f} s: {packed / published:.2f} times as long.")


def search(coppice: str, folder: Path) -> None:
    cover = folder / "cover.json"
    seconds, megabytes = whole_process([coppice, "solve", save(folder, "uniform", MILLION), "--bound", BOUND, "--time-limit", "60s", "--out", cover])
    result = json.loads(cover.read_text())
    print(f"{result['count']} trees, lower bound {result['lowerBound']}, ratio {result['count'] / result['lowerBound']:.3f}; "
          f"{seconds:.1f} s and {megabytes:.0f} MB")


def iterations(*commands: list) -> int:
    """The search work of commands that run at the same time."""
    with tempfile.TemporaryDirectory() as folder:
        covers = [Path(folder, f"{index}.json") for index in range(len(commands))]
        running = [subprocess.Popen([*command, "--time-limit", SEARCH_TIME, "--out", cover], stdout=subprocess.DEVNULL)
                   for command, cover in zip(commands, covers)]
        if any([process.wait() for process in running]):
            sys.exit(f"failed: {commands}")
        return sum(json.loads(cover.read_text())["iterations"] for cover in covers)


def threads(coppice: str, file: str, bound: str) -> None:
    solve = [coppice, "solve", file, "--bound", bound, "--threads"]
    one, two, apart = iterations([*solve, "1"]), iterations([*solve, "2"]), iterations([*solve, "1"], [*solve, "1"])
    print(f"One thread does {one:,} iterations. Two do {two / one:.2f} times that, and two separate processes {apart / one:.2f}.")


def with_workers(count: int, submit: list) -> int:
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    url, script = f"http://127.0.0.1:{port}", Path(__file__).resolve().parent.parent / "scripts" / "cluster"
    settings = {**os.environ, "Coppice__WorkerSlots": "1", "COPPICE_EXECUTABLE": submit[0]}
    with subprocess.Popen([script, str(count), str(port)], env=settings, stdout=subprocess.DEVNULL) as cluster:
        try:
            while workers_at(url) < count:
                if cluster.poll() is not None:
                    sys.exit("the cluster did not start")
                time.sleep(1)
            # The first job pays for compiling the servers' code.
            subprocess.run([*submit, "--server", url, "--time-limit", "3s"], check=True, stdout=subprocess.DEVNULL)
            return iterations([*submit, "--server", url])
        finally:
            cluster.terminate()


def workers_at(url: str) -> int:
    try:
        with urllib.request.urlopen(f"{url}/api/v1/workers", timeout=5) as answer:
            return len(json.load(answer)["items"])
    except OSError:
        return 0


def workers(coppice: str, file: str, bound: str) -> None:
    one, two = (with_workers(count, [str(Path(coppice).resolve()), "submit", file, "--bound", bound, "--wait"]) for count in (1, 2))
    print(f"One worker does {one:,} iterations, and two do {two / one:.2f} times that.")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        match sys.argv[1:]:
            case [coppice, "build", *other] if len(other) <= 1:
                build([coppice, *other], Path(scratch))
            case [coppice, "tool", installed]:
                tool(coppice, installed, Path(scratch))
            case [coppice, "search"]:
                search(coppice, Path(scratch))
            case [coppice, "threads" | "workers" as name, file, bound]:
                (threads if name == "threads" else workers)(coppice, file, bound)
            case _:
                sys.exit(__doc__)
