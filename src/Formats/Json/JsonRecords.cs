using System.Text.Json;
using Coppice.Formats.Reading;
using Coppice.Formats.Tables;
using Coppice.Solvers.Instances;

namespace Coppice.Formats.Json;

/// <summary>A list of flat objects, which is a table with its header in every row. A bare value stands for an id.</summary>
internal sealed class JsonRecords : IRowSource
{
    private readonly GrowableArray<int> lines = new();
    private int next = -1;

    /// <summary>Reads from the first item to the list's end.</summary>
    public JsonRecords(ref JsonCursor json, Input input)
    {
        var properties = new SiteProperties(input);
        do
        {
            lines.Add(json.Line);
            if (json.Token == JsonTokenType.StartObject)
                ReadProperties(ref json, properties);
            else
                properties.Set("id", json.IsScalar ? json.Bytes : throw json.Error("A site must be an id or an object, not a list."));
            properties.EndSite(json.Line);
        }
        while (json.NextItem());
        Columns = properties.Build();
    }

    public SiteColumn[] Columns { get; }

    public int Count => lines.Count;

    /// <summary>Reads an object's scalar values as one site's properties.</summary>
    public static void ReadProperties(ref JsonCursor json, SiteProperties properties)
    {
        while (json.NextProperty(out string key))
        {
            if (json.IsScalar)
                properties.Set(key, json.Bytes);
            json.Skip();
        }
    }

    public int LineOf(int record) => lines[record];

    public bool Read(Row row)
    {
        if (next == Count)
            return false;
        row.Begin(lines[Math.Max(0, next)]);
        foreach (var column in Columns)
        {
            if (next < 0)
                row.Add(column.Name);
            else
                row.Add(column.Values.Utf8(next));
        }
        next++;
        return true;
    }
}
