using System.CommandLine;
using System.Globalization;
using System.Text.Json;
using Coppice.Cli.Options;
using Coppice.Contracts.Http;
using Coppice.Formats.Problems;
using Coppice.Formats.Reading;
using Coppice.Solvers;

namespace Coppice.Cli.Clients;

/// <summary><c>coppice submit</c></summary>
internal sealed class SubmitCommand : CoppiceCommand
{
    private readonly Terminal terminal;
    private readonly Argument<string[]> paths;
    private readonly Option<string[]> sweeps;
    private readonly Option<bool> wait;
    private readonly Option<string> name, priority, startAt, cron, timeZone, idempotencyKey;
    private readonly ProblemOptions problemOptions;
    private readonly OutputOptions outputOptions;
    private readonly ServerOptions serverOptions;
    private readonly InputOptions inputOptions;

    public SubmitCommand(Terminal terminal)
        : base(
            "submit",
            "Send one file to a server as a job; or several, a folder or a sweep as a batch. Prints its id.",
            "coppice submit examples/wind-farm.csv --bound 12km --wait",
            "coppice submit examples/wind-farm.csv --sweep bound=8..20:2km --sweep algorithm=auto,path-min-k --wait --out sweep.csv",
            "coppice submit districts/ --bound 40km --name nightly --cron \"0 2 * * *\" --time-zone Europe/London")
    {
        this.terminal = terminal;
        paths = AddArgument<string[]>("FILE", "Files or folders of instances; - for standard input.");
        problemOptions = new ProblemOptions(this);
        sweeps = AddRepeatable("--sweep", "NAME=VALUES",
            "A job for each value of bound, a weight's bound, capacity[=COLUMN], parts, algorithm or seed: A,B,C or FROM..TO:STEP. "
            + "algorithm=all is each that suits. Repeatable.");
        wait = AddFlag("--wait", "Wait for the results, and exit as solve would. --out and --format imply it.");
        outputOptions = new OutputOptions(this, "those of solve for a job, csv or jsonl for a batch");
        name = AddText("--name", "TEXT", "A label for lists and the dashboard.");
        priority = AddText("--priority", "N", $"From -{Api.MaxPriority} to {Api.MaxPriority}; the higher goes first. Default: 0.");
        startAt = AddText(
            "--start-at", "TIME", "Start no sooner than this: 2030-01-31T22:00, in local time unless it has Z or an offset.");
        cron = AddText("--cron", "FIELDS", "Submit the batch again and again, on this five-field schedule.");
        timeZone = AddText("--time-zone", "NAME", "The IANA time zone of --cron. Default: UTC.");
        idempotencyKey = AddText(
            "--idempotency-key", "TEXT", "Running the command again with the same key gives the same id, and no new jobs.");
        serverOptions = new ServerOptions(this);
        inputOptions = new InputOptions(this);
        SetAction(RunAsync);
    }

    private async Task<int> RunAsync(ParseResult parsed)
    {
        var problem = problemOptions.Read(parsed, problemOptions.ReadVisit(parsed, terminal));
        problem = problemOptions.WithStart(parsed, terminal, problem, instance: null);
        string[] swept = parsed.GetValue(sweeps) ?? [];
        var sweep = swept.Length > 0 ? Sweeps.Parse(swept, weights: []) : null;
        var batch = ReadBatch(parsed);
        var files = Uploader.Expand(parsed.GetRequiredValue(paths), terminal);
        string? schedule = parsed.GetValue(cron);
        bool isBatch = files.Count > 1 || parsed.GetRequiredValue(paths).Any(Directory.Exists) || sweep is not null
            || batch.StartAt is not null || schedule is not null;
        var outputs = outputOptions.Read(parsed, Watcher.FormatsOf(isBatch), [.. files]);
        bool waits = parsed.GetValue(wait) || outputOptions.NamesFormat(parsed);
        if (schedule is not null && (waits || batch.StartAt is not null))
            throw new InputException("--cron repeats without end, so it goes with neither --wait, --out, --format nor --start-at.");
        if (schedule is null && parsed.GetValue(timeZone) is not null)
            throw new InputException("--time-zone is for --cron, which is not given.");
        if (parsed.GetValue(idempotencyKey) is { } key && (key.Length == 0 || key.Any(letter => letter is < ' ' or > '~')))
            throw new InputException("An idempotency key has only printable ASCII characters.");

        using var client = serverOptions.Connect(parsed, terminal);
        var uploaded = await UploadAsync(parsed, client, files, showWarnings: isBatch || !waits);
        string[] instances = [.. uploaded.Select(instance => instance.Id)];
        sweep = sweep is null ? null : Sweeps.Parse(swept, uploaded.SelectMany(instance => instance.Weights));
        var json = JsonElement.Parse(ProblemJson.Write(problem));
        batch = sweep is null
            ? batch with { Jobs = [.. instances.Zip(files, (instance, file) => new BatchJob(instance, json, Files.NameOf(file)))] }
            : batch with { Sweep = sweep with { Instances = instances, Problem = json } };
        string id = await (schedule is not null
            ? PostAsync("schedules", new ScheduleRequest(schedule, batch, parsed.GetValue(timeZone)))
            : isBatch ? PostAsync("batches", batch)
            : PostAsync(
                "jobs", new JobRequest(instances[0], json, batch.Name ?? Path.GetFileName(Files.NameOf(files[0])), batch.Priority)));
        if (!waits)
        {
            terminal.Print(outputs.Printed is null ? id : JsonSerializer.Serialize(new Submitted(id), Api.Json));
            return ExitCode.Done;
        }
        terminal.Tell($"Submitted {id}. It goes on if this command is stopped.");
        return await new Watcher(client, terminal).DeliverAsync(id, wait: true, outputs, usual: null);

        async Task<string> PostAsync<T>(string route, T request)
        {
            byte[] body = JsonSerializer.SerializeToUtf8Bytes(request, Api.Json);
            return (await client.PostAsync<Submitted>(
                route, () => new ByteArrayContent(body) { Headers = { ContentType = new("application/json") } },
                parsed.GetValue(idempotencyKey))).Id;
        }
    }

    private BatchRequest ReadBatch(ParseResult parsed) => new()
    {
        Name = parsed.GetValue(name),
        Priority = parsed.GetValue(priority) is not { } level ? null
            : int.TryParse(level, CultureInfo.InvariantCulture, out int number)
                && number is >= -Api.MaxPriority and <= Api.MaxPriority ? number
            : throw new InputException(
                $"The priority must be a whole number from -{Api.MaxPriority} to {Api.MaxPriority}, not '{level}'."),
        // Only a date that begins with its year means the same to everybody.
        StartAt = parsed.GetValue(startAt) is not { } time ? null
            : time is [_, _, _, _, '-', ..]
                && DateTimeOffset.TryParse(time, CultureInfo.InvariantCulture, out var when) ? when.ToUniversalTime()
            : throw new InputException($"--start-at needs a time such as 2030-01-31T22:00, not '{time}'."),
    };

    private async Task<InstanceInfo[]> UploadAsync(ParseResult parsed, ApiClient client, List<string> files, bool showWarnings)
    {
        const int MostWarnings = 10;
        var uploader = new Uploader(client, terminal);
        var options = inputOptions.Pairs(parsed);
        KeyValuePair<string, string>[] asNodes = [new("input-format", ReadSettings.NodesFormat)];
        if (inputOptions.NodesPath(parsed) is { } nodes)
            options.Add(new("nodes", (await uploader.SendAsync([nodes], asNodes))[0].Id));
        if (problemOptions.VisitPath(parsed) is { } visit)
            options.Add(new("visit", (await uploader.SendAsync([visit], asNodes))[0].Id));
        if (inputOptions.RoadsPath(parsed) is { } roads)
            options.Add(new("roads", (await uploader.SendAsync([roads], inputOptions.RoadsPairs(parsed)))[0].Id));
        var instances = await uploader.SendAsync(files, options);

        string[] warnings = [.. instances.Zip(files)
            .SelectMany(entry => entry.First.Warnings.Select(warning => $"{Files.NameOf(entry.Second)}: {warning}"))];
        foreach (string warning in warnings.Take(showWarnings ? MostWarnings : 0))
            terminal.Tell($"Warning: {warning}");
        if (showWarnings && warnings.Length > MostWarnings)
            terminal.Tell($"The results hold {Words.Count(warnings.Length - MostWarnings, "more warning")}.");
        return [.. instances];
    }
}
