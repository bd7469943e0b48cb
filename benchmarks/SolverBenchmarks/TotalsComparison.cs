using System.Globalization;
using Coppice.Formats.Problems;
using Coppice.Solvers;
using Coppice.Solvers.Problems;

namespace Coppice.SolverBenchmarks;

/// <summary>
/// Prints, as a Markdown table, how far each solver's total is above the best published. The two run side by side, on one thread each,
/// so that whatever else the machine is doing slows both.
/// </summary>
internal static class TotalsComparison
{
    /// <param name="table">Tab-separated, with a header: family, file, the problem as JSON, and the record.</param>
    public static void Print(string folder, string table, double seconds)
    {
        Console.WriteLine("| Family | Instance | Record | Lower bound | Coppice | OR-Tools |");
        Console.WriteLine("|---|---|--:|--:|--:|--:|");
        List<(string Family, double Ours, double? Peers)> gaps = [];
        foreach (string[] cells in File.ReadLines(table).Skip(1).Select(line => line.Split('\t')))
        {
            var instance = Question.Read(Directory.GetFiles(folder, cells[1], SearchOption.AllDirectories).Single());
            var problem = ProblemJson.Read(cells[2]) with { TimeLimit = TimeSpan.FromSeconds(seconds) };
            double record = double.Parse(cells[3], CultureInfo.InvariantCulture);
            var peer = Task.Run(() => OrToolsTotals.Solve(Model.Of(instance, problem), seconds));
            var result = Solver.Solve(instance, problem, threads: 1);
            gaps.Add((cells[0], result.TotalWeight / record - 1, peer.Result / record - 1));
            Console.WriteLine($"| {cells[0]} | {Path.GetFileNameWithoutExtension(cells[1])} | {cells[3]} "
                + $"| {Percent(result.LowerBound / record - 1)} | {Percent(gaps[^1].Ours)} | {Percent(gaps[^1].Peers)} |");
        }
        Console.WriteLine();
        foreach (var family in gaps.GroupBy(gap => gap.Family))
        {
            Console.WriteLine($"{family.Key}: Coppice {Percent(family.Average(gap => gap.Ours))}; "
                + $"OR-Tools {Percent(family.Average(gap => gap.Peers))}, where it found a cover.");
        }
    }

    private static string Percent(double? share) => share is null ? "-" : string.Create(CultureInfo.InvariantCulture, $"{100 * share:0.00}%");
}
