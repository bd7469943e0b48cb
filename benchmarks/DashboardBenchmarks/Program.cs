using System.Globalization;
using Coppice.DashboardBenchmarks;
using Microsoft.Playwright;

// Times each kind of page in Chromium, while a large batch runs and after it has, and then a map of as many stops on roads.
// It prints the table of docs/dashboard.md, and exits 1 if a figure misses its target.
const int FullSize = 100_000, LeastSize = 1_000, PageTargetMilliseconds = 200, FrameTargetMilliseconds = 34;
int size = FullSize;
if (args.Length is not (1 or 2) || !Uri.TryCreate(args[0], UriKind.Absolute, out var server) || !server.IsLoopback
    || (args.Length == 2 && !(int.TryParse(args[1], CultureInfo.InvariantCulture, out size) && size >= LeastSize)))
{
    Console.Error.WriteLine("Give the loopback URL of a server that has no key and whose data you do not need; "
        + $"and, if not {FullSize}, the number of jobs and of stops, from {LeastSize}.");
    return 2;
}
using var http = new HttpClient { BaseAddress = server };
var work = new Workload(http, size);
Console.Error.WriteLine("Solving the jobs on roads, and failing a batch.");
string town = await work.UploadStopsOnRoadsAsync(LeastSize);
string rounds = await work.SolveAsync(town, stopsInPart: 100), others = await work.SolveAsync(town, stopsInPart: 80);
string large = await work.SolveAsync(await work.UploadStopsOnRoadsAsync(size), stopsInPart: 100);
string failed = await work.FailBatchAsync();
await work.AddSchedulesAsync();

using var playwright = await Playwright.CreateAsync();
await using var browser = await playwright.Chromium.LaunchAsync(
    new() { ExecutablePath = Environment.GetEnvironmentVariable("CHROMIUM") ?? "/usr/bin/chromium" });
var timer = new PageTimer(await browser.NewPageAsync(new() { BaseURL = args[0] }));

string sweep = await work.StartSweepAsync();
(string Name, Func<string> Path)[] pages =
[
    ("Overview", () => "/"),
    ("The batch, with its chart", () => $"/batches/{sweep}"),
    ("Its last page", () => $"/batches/{sweep}?after=j{sweep[1..]}-{size - 20}"),
    ("A search of its names that finds none", () => $"/batches/{sweep}?name=absent"),
    ("One of its jobs", () => $"/jobs/j{sweep[1..]}-0"),
    ("A batch as large in which every job failed", () => $"/batches/{failed}"),
    ("All batches", () => "/batches"),
    ("All jobs", () => "/jobs"),
    ("Schedules", () => "/schedules"),
    ("New job", () => "/new"),
    ($"A job of {LeastSize:N0} stops on roads, with a part picked", () => $"/jobs/{rounds}?part=1"),
    ("Its crew sheets, with their maps", () => $"/jobs/{rounds}/sheets"),
    ("Its comparison with another", () => $"/compare?before={rounds}&after={others}"),
];
List<PageTimes> busy = [];
string? ended = null;
foreach (var (name, path) in pages)
{
    Console.Error.WriteLine($"Timing beside {sweep}: {name}");
    var times = await timer.LoadAsync(path());
    // A sweep may end before all the pages are timed. A page that it did not outlast is timed again beside another.
    if (await work.HasEndedAsync(sweep))
    {
        ended = sweep;
        sweep = await work.StartSweepAsync();
        times = await timer.LoadAsync(path()) with { First = times.First };
        if (await work.HasEndedAsync(sweep))
            Console.Error.WriteLine("A whole sweep ran while that page was timed, so its figure is too low.");
    }
    busy.Add(times);
}
if (ended is not null)
{
    await work.CancelAsync(sweep);
    sweep = ended;
}
await work.WaitForEndAsync(sweep);

Console.WriteLine("| Page | While the batch runs | After it | First load |\n|---|--:|--:|--:|");
double slowPage = 0;
foreach (var ((name, path), during) in pages.Zip(busy))
{
    var after = await timer.LoadAsync(path());
    Console.WriteLine($"| {name} | {during.Load:N0} | {after.Load:N0} | {during.First:N0} |");
    slowPage = Math.Max(slowPage, Math.Max(during.Load, after.Load));
}

var map = await timer.LoadAsync($"/jobs/{large}?part=1");
double[] frames = await timer.PanAsync();
double slowFrame = frames[frames.Length * 95 / 100];
Console.WriteLine($"""

    | A job of {size:N0} stops on roads, with a part picked | Milliseconds |
    |---|--:|
    | Its page has loaded | {map.Load:N0} |
    | Its map is drawn | {map.Drawn:N0} |
    | A frame while panning and zooming: the median | {frames[frames.Length / 2]:N0} |
    | The 95th percentile | {slowFrame:N0} |
    | The longest | {frames[^1]:N0} |

    The map has {await work.CountRoadsDrawnAsync(large):N0} pieces of road.
    """);
return Math.Max(slowPage, map.Load) <= PageTargetMilliseconds && slowFrame <= FrameTargetMilliseconds ? 0 : 1;
