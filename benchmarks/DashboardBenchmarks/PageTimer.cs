using Microsoft.Playwright;

namespace Coppice.DashboardBenchmarks;

/// <summary>Milliseconds from the start of a navigation.</summary>
/// <param name="First">To the load event of the first visit, which the medians leave out.</param>
/// <param name="Load">The median to the load event.</param>
/// <param name="Drawn">The median until every map is complete.</param>
internal sealed record PageTimes(double First, double Load, double Drawn);

/// <summary>Times pages by the browser's own clock.</summary>
internal sealed class PageTimer(IPage page)
{
    private const int Loads = 5;

    public async Task<PageTimes> LoadAsync(string path)
    {
        List<double[]> visits = [];
        for (int visit = 0; visit <= Loads; visit++)
        {
            if (await page.GotoAsync(path) is not { Ok: true })
                throw new InvalidOperationException($"{path} did not load.");
            // Waiting for the maps also keeps their drawing from counting against the next load.
            visits.Add(await page.EvaluateAsync<double[]>("""
                async () => {
                  while (document.querySelector('.map-frame > :not([data-state=drawn])')) {
                    if (await new Promise(requestAnimationFrame) > 60_000) throw new Error('A map was not drawn within a minute.');
                  }
                  return [performance.getEntriesByType('navigation')[0].loadEventStart, performance.now()];
                }
                """));
        }
        double Median(int figure) => visits.Skip(1).Select(times => times[figure]).Order().ElementAt(Loads / 2);
        return new PageTimes(visits[0][0], Median(0), Median(1));
    }

    /// <summary>Zooms into the open page's map and out again. At each level it pans, and then rests while the map is painted afresh.</summary>
    /// <returns>The milliseconds that each frame took, rising.</returns>
    public Task<double[]> PanAsync() => page.EvaluateAsync<double[]>("""
        async () => {
          const map = document.getElementById('map'), gaps = [];
          let last = await new Promise(requestAnimationFrame);
          const frame = async key => {
            if (key) map.querySelector('canvas').dispatchEvent(new KeyboardEvent('keydown', { key }));
            const now = await new Promise(requestAnimationFrame);
            gaps.push(now - last);
            last = now;
          };
          for (const zoom of '++++----') {
            await frame(zoom);
            for (let step = 0; step < 24; step++) await frame(step & 4 ? 'ArrowLeft' : 'ArrowRight');
            while (map.dataset.state !== 'drawn') await frame();
          }
          return gaps.sort((a, b) => a - b);
        }
        """);
}
