using System.Globalization;
using Coppice.Formats;
using Coppice.Solvers;
using Coppice.Solvers.Forests;
using Coppice.Solvers.Problems;

namespace Coppice.SolverBenchmarks;

/// <summary>One row of a comparison: paths within a bound or, with a depot, tours.</summary>
internal sealed record Question(string Name, Instance Instance, double Bound, string? Depot)
{
    /// <summary>Where no bound is given, it is what this many sites of the spanning tree weigh.</summary>
    private const int SitesInAPart = 40;

    public Problem Problem => new()
    {
        Shape = Depot is null ? Shape.Path : Shape.Tour,
        Depot = Depot,
        Bounds = new Dictionary<string, Quantity> { [Problem.MainWeight] = Bound },
    };

    /// <summary>The rows of a tab-separated table with a header: file, bound and, for tours, depot.</summary>
    public static IEnumerable<Question> Listed(string folder, string table) =>
        from line in File.ReadLines(table).Skip(1)
        let cells = line.Split('\t')
        select new Question(
            cells[0], Read(Path.Combine(folder, cells[0])), double.Parse(cells[1], CultureInfo.InvariantCulture), cells.ElementAtOrDefault(2));

    public static IEnumerable<Question> OnEveryFile(string folder) =>
        from path in Directory.GetFiles(folder).Order(StringComparer.Ordinal)
        let instance = Read(path)
        let forest = MinimumForest.Of(Model.Of(instance, new Problem { Parts = 1 }).Main, threads: 1)
        select new Question(Path.GetFileName(path), instance, Math.Ceiling(SitesInAPart * forest.Lengths.DefaultIfEmpty().Average()), null);

    public static Instance Read(string path)
    {
        using var file = File.OpenRead(path);
        return InstanceReader.Read(file, path);
    }
}
