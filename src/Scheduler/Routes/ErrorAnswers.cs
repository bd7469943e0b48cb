namespace Coppice.Scheduler.Routes;

/// <summary>Answers every error with RFC 9457 problem details, and never with a stack trace.</summary>
internal static partial class ErrorAnswers
{
    public static void UseProblemDetails(this WebApplication app) => app.Use(async (context, next) =>
    {
        try
        {
            await next(context);
            if (context.Response is { HasStarted: false, StatusCode: >= 400, ContentType: null })
                await Results.Problem(statusCode: context.Response.StatusCode).ExecuteAsync(context);
        }
        catch (Exception error) when (!context.Response.HasStarted && !context.RequestAborted.IsCancellationRequested)
        {
            var refusal = Refusal.Of(error);
            if (refusal is null)
                LogFault(app.Logger, error, context.GetEndpoint()?.DisplayName);
            context.Response.Clear();
            await context.RefuseAsync(
                refusal ?? new Refusal(StatusCodes.Status500InternalServerError, "The server failed; its log says why."));
        }
    });

    [LoggerMessage(LogLevel.Error, "{Endpoint} failed")]
    private static partial void LogFault(ILogger logger, Exception error, string? endpoint);
}
