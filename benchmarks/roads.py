#!/usr/bin/env python3
"""Measures and checks routes on roads, with code that shares nothing with Coppice's reader.

Usage: benchmarks/roads.py COPPICE check EXTRACT...   every drawn step and every leg, for each mode of travel, and beside Routino
       benchmarks/roads.py COPPICE matrix EXTRACT     1,000 stops: the time to a GPX, and the total beside the full matrix's
       benchmarks/roads.py COPPICE scale              20,000 stops on a generated extract of 5,000,000 nodes, and a tenth of that

It needs osmium, and for the first Routino. Stops are drawn at random beside the roads, from a fixed seed.
"""

import csv
import heapq
import json
import math
import os
import random
import subprocess
import sys
import tempfile
import time
import xml.etree.ElementTree as ET
from collections import Counter, defaultdict
from pathlib import Path

Place = tuple[float, float]
GPX = "{http://www.topografix.com/GPX/1/1}"
STREETS = {"trunk", "primary", "secondary", "tertiary", "unclassified", "residential", "road", "service", "living_street"}
OPEN = {
    "car": STREETS | {"motorway"},
    "bike": STREETS | {"track", "cycleway", "path"},
    "foot": STREETS | {"track", "pedestrian", "path", "footway", "corridor", "platform", "steps"},
}
MAY_BE_OPENED = {"motorway", "track", "busway", "pedestrian", "cycleway", "path", "footway"}
ACCESS_KEYS = {"car": ["motorcar", "motor_vehicle", "vehicle"], "bike": ["bicycle", "vehicle"], "foot": ["foot"]}
YES = {"yes", "designated", "permissive", "destination", "delivery", "customers", "official"}
NO = {"no", "private", "permit", "restricted", "agricultural", "forestry", "emergency", "military", "psv", "bus", "use_sidepath", "dismount"}


def metres(a: Place, b: Place) -> float:
    return 111195.08 * math.hypot((a[0] - b[0]) * math.cos(math.radians((a[1] + b[1]) / 2)), a[1] - b[1])


def may_go(tags: dict[str, str], mode: str, direction: str) -> bool:
    """The rules of docs/roads.md."""
    kind = tags.get("highway", "").removesuffix("_link")
    if kind not in OPEN[mode] | MAY_BE_OPENED | ({"bridleway"} if mode != "car" else set()) or mode != "foot" and tags.get("area") == "yes":
        return False
    one_way = next((tags[f"oneway:{key}"] for key in ACCESS_KEYS[mode] if f"oneway:{key}" in tags), None)
    contraflow = mode == "bike" and any(key.startswith("cycleway") and value.startswith("opposite") for key, value in tags.items())
    if one_way is None and mode != "foot" and not contraflow:
        one_way = tags.get("oneway", "yes" if kind == "motorway" or tags.get("junction") in ("roundabout", "circular") else "no")
    if one_way in ({"-1", "reverse", "reversible"} if direction == "forward" else {"yes", "true", "1", "reversible"}):
        return False
    usual = kind in OPEN[mode] and (mode == "car" or tags.get("motorroad") != "yes")
    for key in ACCESS_KEYS[mode] + ["access"]:
        for name in (f"{key}:{direction}", key):
            values = {value.strip() for value in tags.get(name, "").split(";")}
            if values & (YES | NO):
                return bool(values & YES) and (usual or key != "access")
    return usual


class Roads:
    """Every straight piece of an extract that one mode may travel, with its direction."""

    def __init__(self, xml: ET.Element, mode: str) -> None:
        self.at = {node.get("id"): (float(node.get("lon")), float(node.get("lat"))) for node in xml.iter("node")}
        self.out: dict[str, dict[str, float]] = defaultdict(dict)
        self.cells: dict[tuple[int, int], list[tuple[str, str]]] = defaultdict(list)
        self.streets: list[tuple[str, str]] = []
        for way in xml.iter("way"):
            tags = {tag.get("k"): tag.get("v") for tag in way.iter("tag")}
            nodes = [node.get("ref") for node in way.iter("nd")]
            for direction, order in (("forward", nodes), ("backward", nodes[::-1])):
                for a, b in zip(order, order[1:]) if may_go(tags, mode, direction) else []:
                    if a in self.at and b in self.at:
                        self.add(a, b, tags)

    def add(self, a: str, b: str, tags: dict[str, str]) -> None:
        self.out[a][b] = metres(self.at[a], self.at[b])
        if tags["highway"] in STREETS and "tunnel" not in tags:
            self.streets.append((a, b))
        (west, east), (south, north) = (sorted(axis) for axis in zip(self.at[a], self.at[b]))
        for x in range(math.floor(west * 1e3 - 0.01), math.floor(east * 1e3 + 0.01) + 1):
            for y in range(math.floor(south * 1e3 - 0.01), math.floor(north * 1e3 + 0.01) + 1):
                self.cells[x, y].append((a, b))

    def pieces_at(self, place: Place, within: float = 0.02) -> dict[tuple[str, str], float]:
        """The pieces that pass within so many metres of a place, each with the metres from its start."""
        found = {}
        for a, b in self.cells[math.floor(place[0] * 1e3), math.floor(place[1] * 1e3)]:
            (ax, ay), (bx, by) = self.at[a], self.at[b]
            share = max(0, min(1, ((place[0] - ax) * (bx - ax) + (place[1] - ay) * (by - ay)) / ((bx - ax) ** 2 + (by - ay) ** 2 or 1)))
            if metres(place, (ax + share * (bx - ax), ay + share * (by - ay))) < within:
                found[a, b] = share * self.out[a][b]
        return found

    def allows(self, start: Place, end: Place) -> bool:
        ends = self.pieces_at(end)
        return any(ends.get(piece, -1) >= along - 0.02 for piece, along in self.pieces_at(start).items())

    def shortest(self, start: Place, ends: list[Place], within: float = 0.02) -> list[float]:
        """In metres, by Dijkstra's search over every node, until the ends are reached."""
        first, lasts = self.pieces_at(start, within), [self.pieces_at(end, within) for end in ends]
        queue = [(self.out[a][b] - along, b) for (a, b), along in first.items()] + [(0.0, a) for (a, _), along in first.items() if along < within]
        heapq.heapify(queue)
        settled, wanted = {}, {node for last in lasts for piece in last for node in piece}
        while queue and wanted:
            length, node = heapq.heappop(queue)
            if node not in settled:
                settled[node] = length
                wanted.discard(node)
                for other, step in self.out[node].items():
                    if other not in settled:
                        heapq.heappush(queue, (length + step, other))
        return [min([math.inf] + [settled.get(a, math.inf) + along for (a, _), along in last.items()]
                    + [abs(along - first[piece]) for piece, along in last.items() if first.get(piece, math.inf) <= along + 0.02]) for last in lasts]

    def write_stops(self, path: Path, count: int) -> None:
        draw = random.Random(1)
        rows = []
        for number, (a, b) in enumerate(draw.choices(self.streets, [self.out[a][b] for a, b in self.streets], k=count)):
            share = draw.random()
            rows.append([f"s{number}"] + [f"{p + share * (q - p) + draw.uniform(-1e-4, 1e-4):.7f}" for p, q in zip(self.at[a], self.at[b])])
        write_csv(path, [["id", "lon", "lat"]] + rows)


def write_csv(path: Path, rows: list[list[str]]) -> None:
    with open(path, "w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(rows)


def solve(*arguments: object) -> tuple[dict, float, float, float]:
    """The result, the seconds, the processor's seconds and the peak memory in MB."""
    started = time.perf_counter()
    command = [COPPICE, "solve", *map(str, arguments), "--out", str(FOLDER / "result.json")]
    _, status, usage = os.wait4(subprocess.Popen(command, stdout=subprocess.DEVNULL).pid, 0)
    seconds = time.perf_counter() - started
    assert status == 0, command
    return json.loads((FOLDER / "result.json").read_text()), seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def read_xml(extract: str) -> ET.Element:
    subprocess.run(["osmium", "cat", "--overwrite", extract, "-o", FOLDER / "map.osm"], check=True)
    return ET.parse(FOLDER / "map.osm").getroot()


def named_places(gpx: Path) -> list[list[tuple[str, Place]]]:
    """By route: each stop where it joins its road."""
    return [[(point.findtext(f"{GPX}name"), (float(point.get("lon")), float(point.get("lat"))))
             for point in route.iter(f"{GPX}rtept") if point.find(f"{GPX}name") is not None] for route in ET.parse(gpx).iter(f"{GPX}rte")]


def routino(mode: str, start: Place, end: Place) -> list[Place]:
    """Routino's shortest route, if it has one, with no liking for any class of road and no turn restrictions."""
    profile = {"car": "motorcar", "bike": "bicycle", "foot": "foot"}[mode]
    classes = [name for name in OPEN[mode] if name not in ("road", "living_street", "pedestrian", "footway", "corridor", "platform")]
    command = ["routino-router", f"--dir={FOLDER}", f"--profile={profile}", f"--transport={profile}", "--shortest", "--turns=0", "--quiet",
               "--output-text-all", "--output-stdout", *(f"--highway-{name}=100" for name in classes),
               *(f"--property-{name}=50" for name in ("paved", "multilane", "bridge", "tunnel", "footroute", "bicycleroute")),
               f"--lon1={start[0]}", f"--lat1={start[1]}", f"--lon2={end[0]}", f"--lat2={end[1]}"]
    answer = subprocess.run(command, capture_output=True, text=True, check=False)
    places = [(float(row[1]), float(row[0])) for row in (line.split("\t") for line in answer.stdout.splitlines() if line and line[0] != "#")]
    return places if answer.returncode == 0 else []


def difference(roads: Roads, length: float, peer: list[Place]) -> str:
    """How Routino's route stands to a leg of that length."""
    if not peer:
        return "have no route"
    peer_length = sum(map(metres, peer, peer[1:]))
    if abs(peer_length - length) <= 0.02 * length:
        return "agree within 2%"
    # Routino moves an end by some metres to reach a junction, and rounds its places.
    between = roads.shortest(peer[0], [peer[-1]], within=0.7)[0]
    if abs(peer_length - between) <= 0.02 * peer_length:
        return "agree between Routino's own ends"
    return "end on a way that this profile closes" if between == math.inf else "are longer" if peer_length > between else "are shorter"


def check(extract: str) -> bool:
    xml, is_right = read_xml(extract), True
    # Routino heeds the gates and bollards that nodes' tags name, and Coppice does not.
    for node in xml.iter("node"):
        del node[:]
    ET.ElementTree(xml).write(FOLDER / "map.osm", encoding="UTF-8", xml_declaration=False)
    subprocess.run(["planetsplitter", f"--dir={FOLDER}", "--prune-straight=0", FOLDER / "map.osm"], check=True, capture_output=True)
    for mode in OPEN:
        roads = Roads(xml, mode)
        roads.write_stops(FOLDER / "stops.csv", 101)
        outputs = [word for name in ("gpx", "geojson", "csv") for word in ("--out", FOLDER / f"tours.{name}")]
        solve(FOLDER / "stops.csv", "--roads", extract, "--travel", mode, "--shape", "tour", "--depot", "s0", "--bound", "sites=25",
              "--skip-unreachable", "--iterations", 20000, *outputs)
        lines = [line for part in json.loads((FOLDER / "tours.geojson").read_text())["features"]
                 if part["geometry"]["type"] == "MultiLineString" for line in part["geometry"]["coordinates"]]
        steps = [roads.allows(a, b) for line in lines for a, b in zip(line, line[1:])]
        with open(FOLDER / "tours.csv", encoding="utf-8-sig") as file:
            given = {row["id"]: 1000 * float(row["leg_distance_km"] or 0) for row in csv.DictReader(file)}
        legs = [(a, b, given[name]) for route in named_places(FOLDER / "tours.gpx") for (_, a), (name, b) in zip(route, route[1:-1])]
        errors = [abs(length - roads.shortest(a, [b])[0]) / max(length, 10) for a, b, length in legs]
        kinds = Counter(difference(roads, length, routino(mode, a, b)) for a, b, length in legs if length > 100)
        print(f"{Path(extract).name}, {mode}: {steps.count(False)} of {len(steps):,} steps not allowed; {len(legs)} legs, at worst "
              f"{max(errors):.3%} off. Of Routino's for the {kinds.total()} over 100 m, "
              + "; ".join(f"{count} {kind}" for kind, count in kinds.most_common()), flush=True)
        is_right &= all(steps) and max(errors) <= 0.01
    return is_right


def matrix(extract: str) -> None:
    roads = Roads(read_xml(extract), "car")
    roads.write_stops(FOLDER / "stops.csv", 1001)
    on_roads = [FOLDER / "stops.csv", "--roads", extract, "--skip-unreachable", "--out", FOLDER / "tours.gpx"]
    tours = ["--shape", "tour", "--depot", "s0"]
    _, seconds, busy, _ = solve(*on_roads, *tours, "--bound", "duration=8h", "--time-limit", 0)
    print(f"Two files to a GPX: {seconds:.2f} s ({busy:.2f} s of processor time)", flush=True)
    places = dict(stop for route in named_places(FOLDER / "tours.gpx") for stop in route)
    rows = [[name] + [f"{length / 1000:.6f}" for length in roads.shortest(place, list(places.values()))] for name, place in places.items()]
    write_csv(FOLDER / "matrix.csv", [["", *places]] + rows)
    problem = [*tours, "--bound", "sites=100", "--minimise", "total", "--time-limit", 10, "--threads", 1]
    own, full = (solve(*source, *problem)[0] for source in (on_roads, [FOLDER / "matrix.csv", "--directed"]))
    print(f"After 10 s: {own['totalWeight']:.2f} km on the roads (lower bound {own['lowerBound']:.2f}), {full['totalWeight']:.2f} km from the "
          f"matrix: {own['totalWeight'] / full['totalWeight']:.4f}")


def generate(nodes: int, stops: int) -> None:
    """A square of blocks about 150 m wide. Each side has three bends, every tenth street is fast, and a fifth of the others are one-way."""
    side, draw = round(math.sqrt(nodes / 7)), random.Random(2)
    osmium = subprocess.Popen(["osmium", "cat", "-F", "opl", "--overwrite", "-o", FOLDER / "grid.osm.pbf"], stdin=subprocess.PIPE, text=True)
    offsets = [(0, 0), (0.25, 0), (0.5, 0), (0.75, 0), (0, 0.25), (0, 0.5), (0, 0.75)]
    for block in range(side * side):
        osmium.stdin.write("".join(f"n{7 * block + index + 1} x{10 + 0.002 * (block % side + east + draw.random() / 10):.7f} "
                                   f"y{48 + 0.0013 * (block // side + north + draw.random() / 10):.7f}\n"
                                   for index, (east, north) in enumerate(offsets)))
    way = 0
    for line in range(side):
        for step, start, bends in ((1, line * side, (1, 2, 3)), (side, line, (4, 5, 6))):
            for first in range(0, side - 1, 5):
                blocks = [start + step * at for at in range(first, min(first + 5, side - 1) + 1)]
                refs = [7 * block + index + 1 for block in blocks[:-1] for index in (0, *bends)] + [7 * blocks[-1] + 1]
                tags = "primary" if line % 10 == 0 else "residential" + draw.choice([""] * 8 + [",oneway=yes", ",oneway=-1"])
                osmium.stdin.write(f"w{(way := way + 1)} Thighway={tags},name=Street{line} N{','.join(f'n{ref}' for ref in refs)}\n")
    osmium.communicate()
    places = [(0.5, 0.5)] + [(draw.random(), draw.random()) for _ in range(stops)]
    write_csv(FOLDER / "stops.csv", [["id", "lon", "lat"]] + [
        [f"s{number}", f"{10 + 0.002 * (side - 1) * x:.6f}", f"{48 + 0.0013 * (side - 1) * y:.6f}"] for number, (x, y) in enumerate(places)])


def scale() -> None:
    for nodes, stops in ((500_000, 2_000), (5_000_000, 20_000)):
        generate(nodes, stops)
        result, seconds, busy, memory = solve(FOLDER / "stops.csv", "--roads", FOLDER / "grid.osm.pbf", "--shape", "tour", "--depot", "s0",
                                              "--bound", "duration=8h", "--service", "duration=3min", "--out", FOLDER / "tours.gpx")
        print(f"{nodes:,} nodes, {stops:,} stops: {seconds:.1f} s ({busy:.1f} s of processor time), {memory:.0f} MB; "
              f"{result['count']} tours, lower bound {result['lowerBound']}", flush=True)


if __name__ == "__main__":
    if len(sys.argv) < 3 or sys.argv[2] not in ("check", "matrix", "scale"):
        sys.exit(__doc__)
    COPPICE = sys.argv[1]
    with tempfile.TemporaryDirectory() as folder:
        FOLDER = Path(folder)
        if sys.argv[2] == "check":
            sys.exit(0 if all([check(extract) for extract in sys.argv[3:]]) else 1)
        matrix(sys.argv[3]) if sys.argv[2] == "matrix" else scale()
