namespace Coppice.Scheduler.Hosting;

/// <summary>
/// Serves everything under <see cref="SchedulerOptions.PathBase"/>. A request may come with that prefix or without it, so a proxy may
/// strip it or not, and probes need not know it. Links, redirects and cookies always have it.
/// </summary>
internal static class PathPrefix
{
    public static void UsePathPrefix(this WebApplication app)
    {
        string prefix = app.Services.GetRequiredService<SchedulerOptions>().Prefix;
        if (prefix.Length == 0)
            return;
        app.Use((context, next) =>
        {
            var (request, response) = (context.Request, context.Response);
            if (request.Path.StartsWithSegments(prefix, StringComparison.Ordinal, out var rest))
                request.Path = rest.HasValue ? rest : "/";
            request.PathBase = prefix;
            response.OnStarting(() =>
            {
                // A route names what it has made by a path from the server's own root.
                if (response is { StatusCode: StatusCodes.Status201Created or StatusCodes.Status202Accepted, Headers.Location: [var made] })
                    response.Headers.Location = prefix + made;
                return Task.CompletedTask;
            });
            return next(context);
        });
    }
}
