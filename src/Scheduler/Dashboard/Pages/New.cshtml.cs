using Coppice.Formats.Problems;
using Coppice.Persistence.Jobs;
using Coppice.Scheduler.Dashboard.Forms;
using Coppice.Scheduler.Instances;
using Coppice.Solvers;
using Coppice.Solvers.Running;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.RazorPages;

namespace Coppice.Scheduler.Dashboard.Pages;

/// <summary>
/// After the kind of job come two forms: the first stores files as instances, and the second, which carries their ids, submits the question.
/// </summary>
internal sealed class NewModel(Uploads uploads, FormSubmissions submissions, JobQueries jobs) : PageModel
{
    /// <summary>A new form opens on the commonest job. An earlier job's question may use any option.</summary>
    public JobKind Kind => JobKind.Named(Request.HasFormContentType ? Posted["kind"] : Request.Query["kind"])
        ?? (Request.HasFormContentType || Request.Query.ContainsKey("from") ? JobKind.Any : JobKind.All[0]);

    public FormFiles Files => field ??= new FormFiles(uploads, Posted);

    /// <summary>The files of sites. The first is the one that is drawn, and whose weights the question offers.</summary>
    public List<Upload> Inputs { get; private set; } = [];

    public string? FileError { get; private set; }

    /// <summary>Null until a file has been read.</summary>
    public ProblemForm? Form { get; private set; }

    /// <summary>Where the nodes to visit are listed: the id of an uploaded table, or of an earlier job.</summary>
    public string? VisitSource { get; private set; }

    public string? Title => Inputs switch
    {
        [] => null,
        [var only] => only.Info.Name,
        _ => Words.Count(Inputs.Count, "file"),
    };

    private IFormCollection Posted => Request.HasFormContentType ? Request.Form : FormCollection.Empty;

    private Dictionary<string, string> Typed => Posted.ToDictionary(input => input.Key, input => input.Value.ToString());

    /// <param name="from">A job whose instance and question to begin with.</param>
    public async Task OnGetAsync(string? from, CancellationToken cancellation)
    {
        if (from is null)
            return;
        var job = await jobs.GetAsync(from, cancellation);
        Form = ProblemForm.Of(await OpenAsync(job.Instance, job.Name, cancellation), ProblemJson.Read(job.Problem));
        VisitSource = Form.Visit.Count > 0 ? job.Id : null;
    }

    /// <summary>Asks another kind's question of the files that were read, if any were.</summary>
    public async Task OnPostKindAsync(CancellationToken cancellation)
    {
        if (Posted["instance"].Count == 0)
            return;
        Form = ProblemForm.Begin(await ReopenAsync(cancellation), Kind, Typed);
        Form.Visit = await VisitAsync(Posted["visitSource"], cancellation);
    }

    public async Task OnPostReadAsync(CancellationToken cancellation)
    {
        try
        {
            Inputs = await Files.ReadAsync(Kind, cancellation);
            if (Inputs.Count == 0)
            {
                FileError = Posted.Files.Count == 0 && Posted["remove"].Count == 0 ? "Choose a file first." : null;
                return;
            }
            Form = ProblemForm.Begin(await InstanceAsync(Inputs[0].Info.Id, cancellation), Kind, []);
            Form.Visit = await VisitAsync(Files.Visit.Id, cancellation);
        }
        catch (Exception error) when (Refusal.Of(error) is { } refusal)
        {
            FileError = refusal.Message;
        }
    }

    public async Task OnPostExampleAsync(CancellationToken cancellation)
    {
        Inputs = [await Kind.Example.UploadAsync(uploads, cancellation)];
        Files.Roads.Name = Kind.Example.Roads;
        Form = ProblemForm.Of(await InstanceAsync(Inputs[0].Info.Id, cancellation), ProblemJson.Read(Kind.Example.Problem), Kind);
    }

    public async Task<IActionResult> OnPostRunAsync(CancellationToken cancellation)
    {
        Form = new ProblemForm(await ReopenAsync(cancellation), Typed) { Kind = Kind, Visit = await VisitAsync(Posted["visitSource"], cancellation) };
        try
        {
            if (new ProblemFormReader(Form).Read([.. Inputs.Select(input => input.Info.Id)]) is not { } sweep)
                return Page();
            await CheckOtherFilesAsync(ProblemJson.Read(sweep.Problem!.Value), cancellation);
            return LocalRedirect(await submissions.SubmitAsync(sweep, Form["name"] ?? Title!, Timing.Read(Form), cancellation));
        }
        catch (Exception error) when (Refusal.Of(error) is { } refusal)
        {
            Form.Refuse(refusal.Option, refusal.Message);
            return Page();
        }
    }

    /// <summary>A batch's own check would name the job at fault by its position, and not by its file.</summary>
    private async Task CheckOtherFilesAsync(Problem problem, CancellationToken cancellation)
    {
        foreach (var file in Inputs.Skip(1).Select(input => input.Info))
        {
            try
            {
                Solve.Prepare(await InstanceAsync(file.Id, cancellation), problem);
            }
            catch (InputException error)
            {
                throw Refusal.Invalid(error.Option ?? "instance", $"{file.Name}: {error.Message}");
            }
        }
    }

    private async Task<IReadOnlyList<string>> VisitAsync(string? source, CancellationToken cancellation) => (VisitSource = source) switch
    {
        null or "" => [],
        ['j', ..] and var job => ProblemJson.Read((await jobs.GetAsync(job, cancellation)).Problem).Visit,
        var table => (await InstanceAsync(table, cancellation)).Ids,
    };

    private async Task<Instance> InstanceAsync(string id, CancellationToken cancellation) => (await uploads.GetAsync(id, cancellation)).Instance;

    /// <returns>The first of the instances that the question's form carries.</returns>
    private async Task<Instance> ReopenAsync(CancellationToken cancellation)
    {
        Instance? first = null;
        foreach (var (index, id) in Posted["instance"].Index())
        {
            var instance = await OpenAsync(id ?? "", Posted["fileName"].ElementAtOrDefault(index), cancellation);
            first ??= instance;
        }
        return first ?? throw Refusal.Invalid("instance", "Choose a file first.");
    }

    /// <summary>Takes up an instance that is stored already. How its file was read is not kept.</summary>
    private async Task<Instance> OpenAsync(string id, string? name, CancellationToken cancellation)
    {
        var (info, instance) = await uploads.GetAsync(id, cancellation);
        Inputs.Add(new Upload(info with { Name = name ?? info.Name }, []));
        return instance;
    }
}
