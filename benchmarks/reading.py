#!/usr/bin/env python3
"""benchmarks/reading.py COPPICE [FORMAT...]

Times `coppice inspect`, a whole process that does little but read, on 100,000 and 1,000,000 generated sites in each
format; a matrix has that many cells, and windIO a tenth as many sites.
Prints the least processor time of three runs, and the peak memory. Build COPPICE with
`dotnet publish src/Cli -c Release`. The binary formats are made by GDAL's ogr2ogr.
"""

import gzip
import json
import math
import os
import random
import subprocess
import sys
import tempfile
from pathlib import Path


def plane(count):
    yield "id,x,y\n"
    yield from (f"{site},{random.uniform(0, 1e4)!r},{random.uniform(0, 1e4)!r}\n" for site in range(count))


def globe(count):
    yield "id,latitude,longitude\n"
    yield from (f"s{site},{random.uniform(40, 55):.6f},{random.uniform(-5, 20):.6f}\n" for site in range(count))


def excel(count):
    return (line.replace(",", ";").replace(".", ",") for line in globe(count))


def edges(count):
    yield "from,to,distance\n"
    yield from (f"n{site},n{site + step},{random.uniform(1, 900):.1f}\n" for site in range(count) for step in (1, 1000))


def tsplib(count):
    yield f"DIMENSION: {count}\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n"
    yield from (f"{site + 1} {random.randrange(10**6)} {random.randrange(10**6)}\n" for site in range(count))


def geojson(count):
    yield '{"type":"FeatureCollection","features":[\n'
    for site in range(count):
        point = f'{{"type":"Point","coordinates":[{random.uniform(-5, 20):.6f},{random.uniform(40, 55):.6f}]}}'
        yield f'{"," if site else ""}{{"type":"Feature","id":{site},"properties":{{}},"geometry":{point}}}\n'
    yield "]}\n"


def places(count):
    return ((f"s{site}", round(random.uniform(-5, 20), 6), round(random.uniform(40, 55), 6)) for site in range(count))


def listed(start, items, end):
    yield start
    yield from (("," if index else "") + json.dumps(item) + "\n" for index, item in enumerate(items))
    yield end


def wkt(count):
    yield "id,WKT\n"
    yield from (f"{name},POINT ({x} {y})\n" for name, x, y in places(count))


def pairs(count):
    yield "id,position\n"
    yield from (f'{name},"{y:.6f}, {x:.6f}"\n' for name, x, y in places(count))


def dms(count):
    yield "id,latitude,longitude\n"
    yield from (f"{name},{y // 1:.0f}°{y % 1 * 60:.3f}'N,{x + 5:.5f}E\n" for name, x, y in places(count))


def kml(count):
    yield "<kml><Document>\n"
    for name, x, y in places(count):
        yield f"<Placemark><name>{name}</name><Point><coordinates>{x},{y},0</coordinates></Point></Placemark>\n"
    yield "</Document></kml>\n"


def gpx(count):
    yield "<gpx>\n"
    yield from (f'<wpt lat="{y}" lon="{x}"><name>{name}</name></wpt>\n' for name, x, y in places(count))
    yield "</gpx>\n"


def esri(count):
    features = ({"attributes": {"Name": name}, "geometry": {"x": x * 1e5, "y": y * 1e5}} for name, x, y in places(count))
    return listed('{"spatialReference":{"wkid":102100},"features":[', features, "]}")


def overpass(count):
    nodes = ({"type": "node", "id": int(name[1:]), "lat": y, "lon": x, "tags": {"name": name}} for name, x, y in places(count))
    return listed('{"elements":[', nodes, "]}")


def vroom(count):
    return listed('{"vehicles":[],"jobs":[', ({"id": int(name[1:]), "location": [x, y]} for name, x, y in places(count)), "]}")


def windio(count):
    yield "layouts:\n  coordinates:\n"
    for axis in "xy":
        yield f"    {axis}:\n"
        yield from (f"      - {random.uniform(0, 1e5):.1f}\n" for _ in range(count // 10))


def valhalla(count):
    sites = range(math.isqrt(count))
    rows = ([{"distance": round(random.uniform(1, 90), 3), "time": random.randrange(9000)} for _ in sites] for _ in sites)
    return listed('{"sources_to_targets":[', rows, "]}")


def named(count):
    sites = range(math.isqrt(count))
    yield json.dumps({f"s{a}": {f"s{b}": random.randrange(9000) for b in sites} for a in sites})


TEXTS = {"plane": plane, "globe": globe, "excel": excel, "gzip": globe, "edges": edges, "tsplib": tsplib, "geojson": geojson,
         "wkt": wkt, "pairs": pairs, "dms": dms, "kml": kml, "gpx": gpx, "esri": esri, "overpass": overpass, "vroom": vroom,
         "windio": windio, "valhalla": valhalla, "named": named}

# What ogr2ogr is told, beside the table `globe`.
POINTS = ["-oo", "X_POSSIBLE_NAMES=longitude", "-oo", "Y_POSSIBLE_NAMES=latitude", "-oo", "KEEP_GEOM_COLUMNS=NO", "-s_srs", "EPSG:4326"]
CONVERTED = {"xlsx": ["-oo", "AUTODETECT_TYPE=YES"], "shp": [*POINTS, "-t_srs", "EPSG:25832"],
             "gpkg": [*POINTS, "-t_srs", "EPSG:4326", "-lco", "SPATIAL_INDEX=NO"]}


def make(folder, name, count):
    text = Path(folder, "sites.csv" if name in CONVERTED else name)
    with gzip.open(text, "wt", compresslevel=1) if name == "gzip" else text.open("w", encoding="utf-8") as file:
        file.writelines(TEXTS.get(name, globe)(count))
    if name not in CONVERTED:
        return text
    converted = Path(folder, f"sites.{name}")
    subprocess.run(["ogr2ogr", converted, text, *CONVERTED[name]], check=True)
    return converted


def measure(coppice, file):
    """Seconds and peak megabytes."""
    process = subprocess.Popen([coppice, "inspect", file], stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"coppice could not read {file}")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def main(coppice, *names):
    random.seed(1)
    print("| Input | 100,000 sites | 1,000,000 sites | Time ratio | Memory ratio |\n|---|---|---|---|---|")
    for name in names or [*TEXTS, *CONVERTED]:
        runs = []
        for count in (100_000, 1_000_000):
            with tempfile.TemporaryDirectory() as folder:
                file = make(folder, name, count)
                runs.append(min(measure(coppice, file) for _ in range(3)))
        (small, small_memory), (large, large_memory) = runs
        print(f"| {name} | {small:.2f} s, {small_memory:.0f} MB | {large:.2f} s, {large_memory:.0f} MB "
              f"| {large / small:.1f} | {large_memory / small_memory:.1f} |", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:]) if len(sys.argv) > 1 else sys.exit(__doc__)
