using System.Text.Json;
using Coppice.Contracts.Http;
using Coppice.Persistence;
using Coppice.Persistence.Jobs;
using Coppice.Persistence.Views;
using Coppice.Scheduler.Dashboard.Wording;
using Coppice.Solvers;
using Microsoft.Extensions.Caching.Memory;

namespace Coppice.Scheduler.Dashboard.Charts;

/// <param name="Beside">The total; or the count, where the total is what is minimised.</param>
/// <param name="Slices">The instances, capacities and numbers of parts that have a chart each.</param>
/// <param name="Note">What the chart sums up or leaves out.</param>
internal sealed record SweepView(Chart Chart, Chart Beside, IReadOnlyList<(int Number, string Name)> Slices, string Note);

/// <summary>A sweep's trade-off: what its jobs minimise, and the lower bound, against the swept value. Each algorithm has a line.</summary>
internal sealed class SweepCharts(SweepResults results, JobListing listing) : IDisposable
{
    private const int MostLines = 6, MostSlices = 200;

    /// <summary>A request may list a million values and never changes, while a live page asks for its chart every second.</summary>
    private readonly MemoryCache grids = new(new MemoryCacheOptions { SizeLimit = 64 });

    /// <returns>Null unless the batch is a sweep over values.</returns>
    public async Task<SweepView?> DrawAsync(JobRange batch, int slice, CancellationToken cancellation)
    {
        if (await GridAsync(batch.Batch, cancellation) is not { } grid)
            return null;
        int partCounts = grid.Beside(Swept.Parts), capacities = grid.Beside(Swept.Capacities);
        int slices = grid.Length(Swept.Instances) * capacities * partCounts;
        int seeds = grid.Beside(Swept.Seeds), values = grid.Length(grid.Across);
        long FirstOf(int number) => batch.First + number / partCounts / capacities * grid.Stride(Swept.Instances)
            + number / partCounts % capacities * grid.Stride(Swept.Capacities) + number % partCounts * grid.Stride(Swept.Parts);
        long origin = FirstOf(Math.Clamp(slice, 0, slices - 1));
        long[][] lines = [.. Enumerable.Range(0, Math.Min(MostLines, grid.Beside(Swept.Algorithms))).Select(line =>
            grid.Places.Select(place => origin + place * grid.Stride(grid.Across) + line * grid.Stride(Swept.Algorithms)).ToArray())];
        var cells = (await results.CellsAsync([.. lines.SelectMany(line => line).Order()], seeds, cancellation))
            .ToDictionary(cell => cell.First);

        var numbers = Enumerable.Range(0, Math.Min(MostSlices, slices)).ToDictionary(FirstOf);
        var firstJobs = slices > 1 ? await listing.FindAsync([.. numbers.Keys], cancellation) : [];
        string PartsOf(int number) => partCounts > 1 ? $", {Words.Count(grid.Parts![number % partCounts], "part")}" : "";
        string CapacityOf(int number) => capacities > 1 ? $", {ProblemWords.Limits(grid.Capacities[number / partCounts % capacities])}" : "";
        string?[] notes =
        [
            seeds > 1 ? $"Each point is the best of {Words.Count(seeds, "seed")}." : null,
            grid.Places.Count < values ? $"It shows {grid.Places.Count} of {Words.Count(values, "value")}, evenly spread." : null,
            lines.Length < grid.Beside(Swept.Algorithms) ? $"It shows the first {lines.Length} algorithms." : null,
            slices > MostSlices ? $"The first {MostSlices} of {Words.Count(slices, "chart")} are on offer." : null,
        ];
        SweepCell?[][] drawn = [.. lines.Select(line => line.Select(cells.GetValueOrDefault).ToArray())];
        var beside = grid.Measure with { Objective = grid.Measure.Objective == Objective.Total ? Objective.Count : Objective.Total };
        return new SweepView(
            Draw(grid, grid.Measure, drawn),
            Draw(grid, beside, drawn),
            [.. firstJobs.Select(job => (numbers[job.Id], job.Name + CapacityOf(numbers[job.Id]) + PartsOf(numbers[job.Id])))],
            string.Join(' ', notes.OfType<string>()));
    }

    public void Dispose() => grids.Dispose();

    private Task<SweepGrid?> GridAsync(long batch, CancellationToken cancellation) => grids.GetOrCreateAsync(batch, async entry =>
    {
        entry.SetSize(1).SetAbsoluteExpiration(TimeSpan.FromMinutes(5));
        return await results.RequestAsync(batch, cancellation) is { } request
            ? SweepGrid.Of(JsonSerializer.Deserialize<Sweep>(request, Api.Json)!)
            : null;
    });

    /// <summary>
    /// A cover also meets any looser limit, so its value holds to the right; a lower bound holds for any tighter one, so to the left.
    /// Places with no scale have nothing between them, and get dots.
    /// </summary>
    /// <param name="measure">Only the grid's own has a lower bound.</param>
    /// <param name="lines">For each algorithm, the cell at each place; null until a job there has succeeded.</param>
    private static Chart Draw(SweepGrid grid, Measure measure, SweepCell?[][] lines)
    {
        var (axis, positions, names) = (grid.Axis, grid.Positions, grid.Names);
        bool isMinimised = measure == grid.Measure;
        int[] order = [.. Enumerable.Range(0, positions.Length).OrderBy(place => positions[place])];
        double? ValueOf(SweepCell? cell) => measure.Among(cell?.Count, cell?.MaxWeight, cell?.TotalWeight);
        double? FloorAt(int place) => lines.Max(line => line[place]?.Count is null ? null : line[place]!.LowerBound);
        string FloorText(int place) => $"Lower bound: {Show.Number(FloorAt(place))}";
        Mark MarkOf(int place, double value, string text, SweepCell? cell) => new(positions[place], value, $"{names[place]}\n{text}")
        {
            Link = cell is null ? null
                : grid.Beside(Swept.Seeds) == 1 ? $"~/jobs/{Ids.Job(cell.First)}"
                : $"?{(Ids.IndexOf(cell.First) == 0 ? "" : $"after={Ids.Job(cell.First - 1)}")}#jobs",
        };

        List<Series> series = [.. lines.Select((line, index) =>
        {
            string name = lines.Length > 1 ? grid.Algorithms![index] : measure.Name;
            var marks =
                from place in order
                let value = ValueOf(line[place])
                where value is not null
                select MarkOf(place, value.Value, $"{name}: {Show.Number(value)}{(isMinimised ? $"\n{FloorText(place)}" : "")}", line[place]);
            return new Series(name, Chart.Tone(index), axis.HasScale ? Stroke.Steps : Stroke.Dots, [.. marks]);
        })];
        if (isMinimised)
        {
            series.Add(new("Lower bound", Chart.Floor, axis.HasScale ? Stroke.StepsBack : Stroke.Dots,
                [.. order.Where(place => FloorAt(place) is not null).Select(place => MarkOf(place, FloorAt(place)!.Value, FloorText(place), null))]));
        }
        var values = Axis.Around(series.SelectMany(line => line.Marks).Select(mark => mark.Y).Append(0), measure.IsCount, steps: isMinimised ? 5 : 3);
        List<Mark> bare = [.. order.Where(place => FloorAt(place) is null && lines.Any(line => line[place] is not null))
            .Select(place => MarkOf(place, 0, "No cover", lines.Select(line => line[place]).First(cell => cell is not null)))];
        if (isMinimised && bare.Count > 0)
            series.Add(new("No cover", "no-cover", Stroke.Dots, bare));
        string summary = $"{measure.Name}{(isMinimised ? " and the lower bound" : "")} by {axis.Title}. The table of jobs has the figures.";
        return new Chart(summary, axis, values with { Title = measure.Name }, series);
    }
}
