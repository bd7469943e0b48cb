using Coppice.Contracts.Http;
using Coppice.Formats;
using Coppice.Formats.Problems;
using Coppice.Formats.Reading;
using Coppice.Persistence.Jobs;
using Coppice.Scheduler.Batches;
using Coppice.Scheduler.Dashboard.Forms;
using Coppice.Scheduler.Instances;
using Coppice.Solvers;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.RazorPages;

namespace Coppice.Scheduler.Dashboard.Pages;

/// <summary>Two forms: the first stores a file as an instance, and the second, which carries that instance's id, submits the question.</summary>
internal sealed class NewModel(Uploads uploads, Submissions submissions, JobQueries jobs) : PageModel
{
    public Upload? Upload { get; private set; }

    public string? FileError { get; private set; }

    /// <summary>Null until a file has been read.</summary>
    public ProblemForm? Form { get; private set; }

    public IEnumerable<Field> ReadFields =>
        ReadOption.All.Select(option => new Field(option.Name, option.Name, Posted(option.Name), null)
        {
            Hint = option.Help,
            Choices = option.Value is null ? ["no", "yes"] : null,
        });

    /// <param name="from">A job whose instance and question to begin with.</param>
    public async Task OnGetAsync(string? from, CancellationToken cancellation)
    {
        if (from is null)
            return;
        var job = await jobs.GetAsync(from, cancellation);
        Form = ProblemForm.Of(await OpenAsync(job.Instance, job.Name, cancellation), ProblemJson.Read(job.Problem));
    }

    /// <param name="nodes">Sites that lend their columns and coordinates to a network or matrix.</param>
    public async Task OnPostReadAsync(IFormFile? file, IFormFile? nodes, CancellationToken cancellation)
    {
        try
        {
            var options = ReadOptions.Parse(
                ReadFields.Where(field => !string.IsNullOrEmpty(field.Value)).Select(field => KeyValuePair.Create(field.Name, field.Value!)));
            if (nodes is not null)
            {
                var uploaded = await ReadAsync(nodes, ReadOptions.ForNodes, cancellation);
                options = options with { Nodes = await InstanceAsync(uploaded.Info.Id, cancellation) };
            }
            Upload = await ReadAsync(file ?? throw Refusal.Invalid(nameof(file), "Choose a file first."), options, cancellation);
            Form = new ProblemForm(await InstanceAsync(Upload.Info.Id, cancellation), []);
        }
        catch (Exception error) when (Refusal.Of(error) is { } refusal)
        {
            FileError = refusal.Message;
        }
    }

    public async Task OnPostExampleAsync(CancellationToken cancellation)
    {
        Upload = await Example.UploadAsync(uploads, cancellation);
        Form = ProblemForm.Of(await InstanceAsync(Upload.Info.Id, cancellation), ProblemJson.Read(Example.Problem));
    }

    public async Task<IActionResult> OnPostRunAsync(string instance, string? fileName, CancellationToken cancellation)
    {
        var typed = Request.Form.ToDictionary(field => field.Key, field => field.Value.ToString());
        Form = new ProblemForm(await OpenAsync(instance ?? "", fileName, cancellation), typed);
        try
        {
            if (new ProblemFormReader(Form).Read(instance!) is not { } sweep)
                return Page();
            string name = Form["name"] ?? Upload!.Info.Name;
            return LocalRedirect(sweep is { Bounds: null, Capacities: null, Parts: null }
                ? $"~/jobs/{await submissions.SubmitAsync(new JobRequest(instance!, sweep.Problem!.Value, name), null, cancellation)}"
                : $"~/batches/{await submissions.SubmitAsync(new BatchBody(name, null, null, null, sweep), null, cancellation)}");
        }
        catch (Exception error) when (Refusal.Of(error) is { } refusal)
        {
            Form.Refuse(refusal.Option, refusal.Message);
            return Page();
        }
    }

    private string? Posted(string name) => Request.HasFormContentType ? Request.Form[name].ToString() : null;

    private async Task<Upload> ReadAsync(IFormFile file, ReadOptions? options, CancellationToken cancellation)
    {
        await using var content = file.OpenReadStream();
        return await uploads.AddAsync(content, file.FileName, options, key: null, cancellation);
    }

    private async Task<Instance> InstanceAsync(string id, CancellationToken cancellation) => (await uploads.GetAsync(id, cancellation)).Instance;

    /// <summary>Takes up an instance that is stored already. How its file was read is not kept.</summary>
    private async Task<Instance> OpenAsync(string id, string? name, CancellationToken cancellation)
    {
        var (info, instance) = await uploads.GetAsync(id, cancellation);
        Upload = new Upload(info with { Name = name ?? info.Name }, []);
        return instance;
    }
}
