using System.Collections.Concurrent;
using System.Text;
using Microsoft.Playwright;

namespace Coppice.Dashboard.Tests.Browser;

/// <summary>A test with a fresh browser profile. It fails on any console error, dialog or request to another server.</summary>
public abstract class BrowserTest(Chromium chromium, Site site) : IAsyncLifetime
{
    protected IPage Page { get; private set; } = null!;

    protected ConcurrentQueue<string> Faults { get; } = [];

    private protected ApiClient Api => site.Api;

    protected ILocator State => Page.Locator("#state");

    protected ILocator Heading => Page.Locator("h1");

    public virtual async ValueTask InitializeAsync()
    {
        string home = site.Home.ToString();
        var context = await chromium.Browser.NewContextAsync(new() { BaseURL = home });
        context.SetDefaultTimeout((float)Wait.Limit.TotalMilliseconds / 2);
        Page = await context.NewPageAsync();
        Page.PageError += (_, error) => Faults.Enqueue(error);
        Page.Dialog += (_, dialog) => Faults.Enqueue($"A dialog: {dialog.Message}");
        Page.Console += (_, message) => Note(message.Type == "error", message.Text);
        Page.Request += (_, request) => Note(site is Laptop && !request.Url.StartsWith(home, StringComparison.Ordinal), request.Url);
    }

    public async ValueTask DisposeAsync()
    {
        string[] faults = [.. Faults];
        await Page.Context.DisposeAsync();
        GC.SuppressFinalize(this);
        Assert.True(faults.Length == 0, string.Join('\n', faults));
    }

    protected ILocator Button(string name) => Page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    protected ILocator Link(string name) => Page.GetByRole(AriaRole.Link, new() { Name = name, Exact = true });

    protected ILocator Field(string label) => Page.GetByLabel(label, new() { Exact = true });

    protected async Task SignInAsync(string key)
    {
        await Field("API key").FillAsync(key);
        await Page.Keyboard.PressAsync("Enter");
        await Expect(Button("Sign out")).ToBeVisibleAsync();
    }

    protected Task ChooseAsync(string name, string content) => ChooseAsync(name, Encoding.UTF8.GetBytes(content));

    protected Task ChooseAsync(string name, byte[] content) =>
        Page.Locator("#file").SetInputFilesAsync(new FilePayload { Name = name, MimeType = "text/csv", Buffer = content });

    /// <returns>The lines of the file that a link in the download menu gives.</returns>
    protected async Task<string[]> DownloadAsync(string format)
    {
        await Page.GetByText("Download", new() { Exact = true }).ClickAsync();
        var download = await Page.RunAndWaitForDownloadAsync(() => Page.Locator($"#downloads a[href$='format={format}']").ClickAsync());
        Assert.EndsWith($".{format}", download.SuggestedFilename, StringComparison.Ordinal);
        return await File.ReadAllLinesAsync(await download.PathAsync());
    }

    /// <summary>Waits until the map's canvas has pixels in the colour of each part in the table.</summary>
    protected async Task CoverIsDrawnAsync()
    {
        await Expect(Page.Locator(".parts tbody tr[style]").First).ToBeVisibleAsync();
        await Wait.UntilAsync(() => Page.EvaluateAsync<bool>("""
            () => {
              const canvas = document.querySelector('#map[data-state=drawn] canvas');
              if (!canvas) return false;
              const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height), seen = new Set();
              for (let at = 0; at < data.length; at += 4) if (data[at + 3]) seen.add(`rgb(${data[at]}, ${data[at + 1]}, ${data[at + 2]})`);
              return [...document.querySelectorAll('.parts i')].every(swatch => seen.has(getComputedStyle(swatch).backgroundColor));
            }
            """));
    }

    private void Note(bool isFault, string what)
    {
        if (isFault)
            Faults.Enqueue(what);
    }
}
