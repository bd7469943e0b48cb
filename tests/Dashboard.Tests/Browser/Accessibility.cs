using Deque.AxeCore.Commons;
using Deque.AxeCore.Playwright;
using Microsoft.Playwright;

namespace Coppice.Dashboard.Tests.Browser;

internal static class Accessibility
{
    private const int PhoneWidth = 390;

    /// <summary>
    /// Fails if axe finds a violation in the page as it stands, in the light theme at the page's own width or in the dark at a phone's,
    /// or if the page is then wider than its window. Where <c>$COPPICE_SCREENSHOTS</c> names a folder, it saves a picture of each there.
    /// </summary>
    /// <param name="name">Names the page in a failure, and its pictures.</param>
    public static async Task IsAccessibleAsync(this IPage page, string name)
    {
        var size = page.ViewportSize!;
        List<string> faults = [];
        foreach (var (theme, width) in new[] { (ColorScheme.Dark, PhoneWidth), (ColorScheme.Light, size.Width) })
        {
            await page.EmulateMediaAsync(new() { ColorScheme = theme });
            await page.SetViewportSizeAsync(width, size.Height);
            var result = await page.RunAxe(new AxeRunOptions { ResultTypes = [ResultType.Violations] });
            string view = $"{name}-{theme}-{width}";
            faults.AddRange(result.Violations.SelectMany(rule => rule.Nodes.Select(node => $"{view}: {rule.Id}: {rule.Help}: {node.Html}")));
            if (await page.EvaluateAsync<bool>("document.documentElement.scrollWidth > innerWidth"))
                faults.Add($"{view} is wider than its window.");
            if (Environment.GetEnvironmentVariable("COPPICE_SCREENSHOTS") is { Length: > 0 } folder)
                await page.ScreenshotAsync(new() { Path = Path.Combine(folder, $"{view}.png"), FullPage = true });
        }
        Assert.True(faults.Count == 0, string.Join('\n', faults));
    }
}
