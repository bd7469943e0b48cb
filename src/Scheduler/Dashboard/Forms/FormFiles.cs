using Coppice.Formats;
using Coppice.Formats.Reading;
using Coppice.Scheduler.Instances;
using Coppice.Solvers.Instances;

namespace Coppice.Scheduler.Dashboard.Forms;

/// <summary>A file that is read beside the sites. Once it is stored the form carries its id, so that a large map is sent once.</summary>
/// <param name="Key">Its field; those of its id and name end in <c>Id</c> and <c>Name</c>.</param>
internal sealed record SideFile(string Key, string Label, string Hint)
{
    public string? Id { get; set; }

    public string? Name { get; set; }
}

/// <summary>Reads the files of one posted form into stored instances.</summary>
internal sealed class FormFiles(Uploads uploads, IFormCollection posted)
{
    private const string Travel = "travel", UsualTravel = "car";

    public SideFile Roads { get; } =
        new("roads", "Roads", "OpenStreetMap (.osm.pbf, .osm), or lines in any map format. With none, legs are straight.");

    public SideFile Nodes { get; } = new("nodes", "nodes", "Sites that give a network or matrix their columns and coordinates.");

    public SideFile Visit { get; } = new("visit", "visit", "A table of ids. Only those nodes are sites, and the others may be passed.");

    public Field TravelField =>
        new(Travel, "Travel by", posted[Travel], null) { Hint = "On a map's roads.", Choices = [UsualTravel, "bike", "foot"] };

    public IEnumerable<Field> OptionFields => ReadOption.All.Where(option => option.Name != Travel)
        .Select(option => new Field(option.Name, option.Name, posted[option.Name], null)
        {
            Hint = option.Help,
            Choices = option.Value is null ? ["no", "yes"] : null,
        });

    /// <returns>An upload for each file of sites; none if only a side file has been chosen so far.</returns>
    public async Task<List<Upload>> ReadAsync(JobKind kind, CancellationToken cancellation)
    {
        // Saying "car" is refused for a file that is no map, so it is left unsaid wherever it is the default.
        string? travel = TravelField.Value is { Length: > 0 } mode and not UsualTravel ? mode : null;
        foreach (var side in (SideFile[])[Roads, Nodes, Visit])
        {
            if (posted["remove"] != side.Key && posted[$"{side.Key}Id"] is [{ Length: > 0 } id])
                (side.Id, side.Name) = (id, posted[$"{side.Key}Name"]);
        }
        await StoreAsync(Roads, new ReadOptions { Format = ReadSettings.RoadsFormat, Travel = travel }, cancellation);
        await StoreAsync(Nodes, ReadOptions.ForNodes, cancellation);
        await StoreAsync(Visit, ReadOptions.ForNodes, cancellation);

        string? roadsId = kind.TakesRoads ? Roads.Id : null;
        bool onMap = await uploads.NamedByAsync(Roads.Key, roadsId, cancellation) is NetworkInstance { Map: not null };
        var options = ReadOptions.Parse(
            OptionFields.Where(field => !string.IsNullOrEmpty(field.Value)).Select(field => KeyValuePair.Create(field.Name, field.Value!))) with
        {
            Travel = !kind.TakesTravel ? null : onMap ? travel ?? UsualTravel : travel,
            Nodes = await uploads.NamedByAsync(Nodes.Key, Nodes.Id, cancellation),
            Visit = await uploads.NamedByAsync(Visit.Key, Visit.Id, cancellation),
        };
        List<Upload> read = [];
        foreach (var file in posted.Files.GetFiles("file"))
            read.Add(await AddAsync(file, options, roadsId, cancellation));
        return read;
    }

    private async Task StoreAsync(SideFile side, ReadOptions options, CancellationToken cancellation)
    {
        if (posted.Files[side.Key] is { } file && (await AddAsync(file, options, null, cancellation)).Info is var info)
            (side.Id, side.Name) = (info.Id, info.Name);
    }

    private async Task<Upload> AddAsync(IFormFile file, ReadOptions options, string? roadsId, CancellationToken cancellation)
    {
        await using var content = file.OpenReadStream();
        return await uploads.AddAsync(content, file.FileName, options, key: null, cancellation, roadsId);
    }
}
