namespace Coppice.Formats.Tests;

/// <summary>A small clean file in each format.</summary>
internal static class Specimens
{
    public static IReadOnlyDictionary<string, string> Tables { get; } = new Dictionary<string, string>
    {
        ["globe"] = "id,latitude,longitude,crew\nMühle,47.512,8.25,north\nCafé,47.6,-8.125,north\nÅs,46.875,9.5,south\n",
        ["plane"] = "id,x,y\nMühle,0,0.5\nCafé,1200.25,-3\nÅs,17,4.125\n",
        ["edges"] = "from,to,distance,duration\nMühle,Café,1.5,60\nCafé,Ås,2.125,75.5\nÅs,Mühle,9,0\n",
        ["matrix"] = ",Mühle,Café,Ås\nMühle,0,1.5,2\nCafé,1.25,0,\nÅs,2,,0\n",
        ["bare matrix"] = "0,1.5,2,7\n1.5,0,3,1\n2,3,0,0\n7,1,0,0\n",
    };

    public static IReadOnlyDictionary<string, string> Documents { get; } = new Dictionary<string, string>
    {
        ["matrices"] = """
            {"sites": ["Mühle", "Café", "Ås"],
             "matrices": {"distance": [[0, 1.5, 2], [1, 0, null], [2, null, 0]], "toll": [[0, 0, 1], [0, 0, 1], [1, 1, 0]]}}
            """,
        ["osrm"] = """
            {"code": "Ok", "durations": [[0, 60], [70, 0]], "distances": [[0, 900], [950, 0]],
             "sources": [{"name": "Straße", "location": [13.38, 52.51]}, {"location": [13.39, 52.52]}]}
            """,
        ["geojson"] = """
            {"type": "FeatureCollection", "features": [
              {"type": "Feature", "id": "Mühle", "properties": {"minutes": 5}, "geometry": {"type": "Point", "coordinates": [8.25, 47.5, 410]}},
              {"type": "Feature", "properties": null, "geometry": {"coordinates": [9.5, 46.8], "type": "Point"}}]}
            """,
        ["records"] = """[{"id": "Mühle", "lat": 47.5, "lng": 8.25}, {"id": "Ås", "lng": "9.5", "lat": 46.8, "tags": [1]}]""",
        ["esri"] = """
            {"spatialReference": {"wkid": 4326}, "features": [{"attributes": {"Name": "Mühle"}, "geometry": {"x": 8.25, "y": 47.5}},
              {"attributes": {"Name": "Ås"}, "geometry": {"rings": [[[9, 46], [9, 47], [10, 47], [9, 46]]]}}]}
            """,
        ["overpass"] = """
            {"elements": [{"type": "node", "id": 1, "lat": 47.5, "lon": 8.25, "tags": {"name": "Mühle"}},
              {"type": "way", "id": 2, "nodes": [1, 3, 1], "tags": {"a": "b"}}, {"type": "node", "id": 3, "lat": 47.6, "lon": 8.3}]}
            """,
        ["vroom"] = """
            {"vehicles": [{"id": 1, "start": [8.25, 47.5]}], "jobs": [{"id": 7, "description": "Mühle", "location": [9.5, 46.8], "service": 60}]}
            """,
        ["google"] = """
            {"origin_addresses": ["Mühle", "Ås"], "rows": [{"elements": [{"distance": {"value": 0}}, {"distance": {"value": 700}}]},
              {"elements": [{"distance": {"value": 710}, "status": "OK"}, {"status": "NOT_FOUND"}]}]}
            """,
        ["by name"] = """{"Mühle": {"Café": 1.5, "Ås": 2}, "Café": {"Mühle": 1.25, "Ås": null}, "Ås": {"Mühle": 2}}""",
        ["wkt"] = "name,WKT\nMühle,POINT (8.25 47.5)\nÅs,\"POLYGON ((9 46, 9 47, 10 47, 9 46))\"\n",
        ["pairs"] = "name,position\nMühle,\"47.5, 8.25\"\nÅs,46°48'N 9°30'E\n",
        ["kml"] = """
            <kml xmlns="http://www.opengis.net/kml/2.2"><Folder><name>Süd</name>
            <Placemark><name>Mühle</name><ExtendedData><Data name="minutes"><value>5</value></Data></ExtendedData>
            <Point><coordinates>8.25,47.5,0</coordinates></Point></Placemark>
            <Placemark><name>Ås</name><Polygon><outerBoundaryIs><LinearRing><coordinates>9,46 9,47 10,47 9,46</coordinates></LinearRing>
            </outerBoundaryIs></Polygon></Placemark></Folder></kml>
            """,
        ["gpx"] = """
            <gpx version="1.1"><wpt lat="47.5" lon="8.25"><name>Mühle</name></wpt>
            <wpt lat="46.8" lon="9.5"><name>Ås</name><extensions><minutes>5</minutes></extensions></wpt></gpx>
            """,
        ["windio"] = "name: Mühle\nlayouts:\n  - coordinates:\n      x: [0, 300.5]\n      y: [0, 400]\n"
            + "electrical_substations:\n  - electrical_substation:\n      coordinates: {x: [9], y: [8]}\n",
        ["tsplib points"] = "NAME : Mühle\nTYPE : TSP\nDIMENSION : 3\nEDGE_WEIGHT_TYPE : EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 3.5 4\n3 1e1 -2\nEOF\n",
        ["tsplib matrix"] = "DIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: UPPER_ROW\nEDGE_WEIGHT_SECTION\n4 5\n6\n"
            + "DISPLAY_DATA_SECTION\n1 0 0\n2 4 0\n3 0 5\n",
        ["dimacs"] = "c Mühle\np sp 4 3\na 1 2 5\na 2 1 6\na 2 3 7\n",
        ["graphml"] = """
            <?xml version="1.0" encoding="utf-8"?>
            <graphml xmlns="http://graphml.graphdrawing.org/xmlns">
            <key id="a" for="edge" attr.name="length" attr.type="string"/><key id="b" for="edge" attr.name="osmid"/>
            <key id="x" for="node" attr.name="x"/><key id="y" for="node" attr.name="y"/>
            <graph edgedefault="directed">
            <node id="Mühle"><data key="x">8.25</data><data key="y">47.5</data></node>
            <node id="Ås"><data key="x">8.26</data><data key="y">47.6</data></node>
            <edge source="Mühle" target="Ås"><data key="b">77</data><data key="a">12.5</data></edge>
            </graph></graphml>
            """,
    };

    public static IReadOnlyDictionary<string, string> All { get; } = Tables.Concat(Documents).ToDictionary();

    public static TheoryData<string> TableNames => [.. Tables.Keys];

    public static TheoryData<string> Names => [.. All.Keys];
}
