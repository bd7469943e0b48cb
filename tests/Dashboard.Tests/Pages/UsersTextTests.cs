using System.Text;
using Coppice.Dashboard.Tests.Browser;

namespace Coppice.Dashboard.Tests.Pages;

[Collection(nameof(Laptop))]
public sealed class UsersTextTests(Chromium chromium, Laptop site) : BrowserTest(chromium, site)
{
    private const string Markup = "<img src=x onerror=alert(1)>";

    private static readonly byte[] Sites = Encoding.UTF8.GetBytes($"id,x,y\nwest,0,0\n{Markup},5,5\neast,10,10\n");

    [Fact]
    public async Task Markup_in_a_name_or_a_site_is_text_on_every_page_and_every_page_fits_a_phone()
    {
        string name = $"{Markup}{new string('w', 100)}";
        string instance = await Api.UploadAsync(Sites, name);
        var sweep = new Sweep
        {
            Instances = [instance, instance],
            Problem = Samples.Json(new { depot = Markup, timeLimitSeconds = 0 }),
            Bounds = [Samples.Json(1), Samples.Json(8)],
        };
        string batch = await Api.SubmitAsync(new BatchRequest { Name = name, Sweep = sweep });
        await Api.BatchEndAsync(batch);
        string without = $"j{batch[1..]}-0", with = $"j{batch[1..]}-1";

        await Page.SetViewportSizeAsync(360, 740);
        foreach (string path in (string[])["/", "/batches", $"/batches/{batch}", "/jobs", $"/jobs/{without}", $"/new?from={with}", $"/jobs/{with}"])
        {
            var response = await Page.GotoAsync(path);
            Assert.StartsWith("default-src 'none'; script-src 'self';", response!.Headers["content-security-policy"], StringComparison.Ordinal);
            await ShowsAsTextAsync("main");
            Assert.True(await Page.EvaluateAsync<bool>("document.documentElement.scrollWidth <= innerWidth"), $"{path} is too wide.");
        }
        await Expect(Page).ToHaveTitleAsync($"{name}: 2 trees cover 2 sites from {Markup} · Coppice");
        await CoverIsDrawnAsync();
        await Page.Locator("#map canvas").PressAsync("Enter");
        await ShowsAsTextAsync("#map .cover-tip");
    }

    [Fact]
    public async Task Markup_is_text_in_what_a_script_adds_to_a_page()
    {
        await Page.GotoAsync("/new?kind=any");
        await ChooseAsync($"{Markup}.csv", "id,x,y\na,1,2\nb,,4\n");
        await ShowsAsTextAsync("#file-error");
        await ChooseAsync("edges.csv", $"from,to,{Markup}\n{Markup},b,3\n");
        await ShowsAsTextAsync("#facts");
        await Field(Markup).FillAsync(Markup);
        await Button("Run").ClickAsync();
        await ShowsAsTextAsync("#field-bound-0-note");
        await Field(Markup).FillAsync("5");
        await Button("Run").ClickAsync();
        await ShowsAsTextAsync("#loads");

        await Page.GotoAsync("/batches");
        var job = new BatchJob(await Api.UploadAsync(Samples.Points(5)), Samples.PathMinK(400));
        await ShowsAsTextAsync($"#{await Api.SubmitAsync(new BatchRequest { Name = Markup, Jobs = [job] })}");
    }

    private async Task ShowsAsTextAsync(string selector)
    {
        await Expect(Page.Locator(selector)).ToContainTextAsync(Markup);
        Assert.Equal(0, await Page.Locator("main img").CountAsync());
    }
}
