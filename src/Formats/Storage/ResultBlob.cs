using Coppice.Solvers;
using Coppice.Solvers.Blobs;
using Coppice.Solvers.Covers;

namespace Coppice.Formats.Storage;

/// <summary>A whole result as it is stored, with sites by position. Only writing it out for a user needs the instance.</summary>
internal static class ResultBlob
{
    private const char Kind = 'R';

    /// <summary>Version 2 added depots, edge ids and skipped sites. Version 3 added the service at stops on roads, and cables' loads.</summary>
    private const byte Version = 3;

    public static byte[] Write(Result result)
    {
        var blob = new BlobWriter(Kind, Version);
        blob.Count((int)result.Status);
        blob.Count((int)result.Shape);
        blob.Text(result.Algorithm);
        blob.Raw([result.MaxWeight, result.LowerBound, result.Seconds, result.Iterations, result.Guarantee ?? double.NaN]);
        blob.OptionalText(result.Reason);
        blob.List(result.Depots, blob.Text);
        blob.Count((int)result.Objective);
        blob.List(result.Warnings, blob.Text);
        blob.List(result.CountsByK, entry =>
        {
            blob.Count(entry.K);
            blob.Count(entry.Count);
        });

        // All parts name the same weights and the same bounds.
        string[] weights = result.Count == 0 ? [] : [.. result.Parts[0].Weights.Keys];
        string[] bounds = result.Count == 0 ? [] : [.. result.Parts[0].Bounds.Keys];
        blob.List(weights, blob.Text);
        blob.List(bounds, blob.Text);
        IReadOnlyDictionary<string, double>? previous = null;
        blob.List(result.Parts, part =>
        {
            blob.Count(part.Sites.Length);
            foreach (int site in part.Sites)
                blob.Count(site);
            blob.Count(part.Edges.Length);
            foreach (var (from, to) in part.Edges)
            {
                blob.Count(from);
                blob.Count(to);
            }
            Write(blob, weights, part.Weights);
            if (blob.Flag(part.Bounds != previous))
                Write(blob, bounds, previous = part.Bounds);
            blob.Count(part.DepotNode + 1);
            blob.List(part.EdgeIds, blob.Text);
            blob.List(part.EdgeLoads, loads =>
            {
                blob.Text(loads.Key);
                blob.Array<double>([.. loads.Value]);
            });
        });
        blob.List(result.Skipped, skipped =>
        {
            blob.Count(skipped.Site);
            blob.Text(skipped.Reason);
        });
        blob.List(result.Service, service =>
        {
            blob.Text(service.Key);
            blob.Array<double>(service.Value);
        });
        return blob.ToArray();
    }

    /// <exception cref="InvalidDataException">The blob is not a result, or is from a later version.</exception>
    public static Result Read(byte[] bytes)
    {
        var blob = new BlobReader(bytes, Kind, Version);
        var result = new Result
        {
            Status = (Status)blob.Count(),
            Shape = (Shape)blob.Count(),
            Algorithm = blob.Text(),
            MaxWeight = blob.Value<double>(),
            LowerBound = blob.Value<double>(),
            Seconds = blob.Value<double>(),
            Iterations = (long)blob.Value<double>(),
            Guarantee = blob.Value<double>() is not double.NaN and double guarantee ? guarantee : null,
            Reason = blob.OptionalText(),
            // Version 1 has a flag at each of these two places, which reads as a count of 0 or 1.
            Depots = blob.List(blob.Text),
            Objective = (Objective)blob.Count(),
            Warnings = blob.List(blob.Text),
            CountsByK = blob.List(() => (blob.Count(), blob.Count())),
            Parts = ReadParts(blob),
            Skipped = blob.Version == 1 ? [] : blob.List(() => new SkippedSite(blob.Count(), blob.Text())),
            Service = (blob.Version < 3 ? [] : blob.List(() => (blob.Text(), blob.Array<double>()))).ToDictionary(),
        };
        return result with { TotalWeight = result.Parts.Sum(part => part.Weights.Values.First()) };
    }

    private static void Write(BlobWriter blob, string[] names, IReadOnlyDictionary<string, double> values)
    {
        foreach (string name in names)
            blob.Value(values[name]);
    }

    private static Part[] ReadParts(BlobReader blob)
    {
        string[] weights = blob.List(blob.Text), bounds = blob.List(blob.Text);
        Func<int> site = blob.Count;
        Func<Edge> edge = () => new Edge(blob.Count(), blob.Count());
        var previous = NamedValues.None;
        return blob.List(() =>
        {
            int[] sites = blob.List(site);
            Edge[] edges = blob.List(edge);
            var sums = Values(weights);
            previous = blob.Flag() ? Values(bounds) : previous;
            return blob.Version == 1
                ? new Part(sites, edges) { Weights = sums, Bounds = previous }
                : new Part(sites, edges, blob.Count() - 1) { Weights = sums, Bounds = previous, EdgeIds = blob.List(blob.Text), EdgeLoads = Loads() };
        });

        IReadOnlyDictionary<string, IReadOnlyList<double>> Loads() =>
            blob.Version > 2 && blob.List(() => (blob.Text(), (IReadOnlyList<double>)blob.Array<double>())) is [_, ..] loads
                ? loads.ToDictionary()
                : Part.NoEdgeLoads;

        NamedValues Values(string[] names) => new(names, blob.Raw<double>(names.Length).ToArray());
    }
}
