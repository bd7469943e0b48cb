using System.Globalization;

namespace Coppice.Scheduler;

internal static class RefusalResponses
{
    /// <summary>Answers with RFC 9457 problem details.</summary>
    public static Task RefuseAsync(this HttpContext context, Refusal refusal)
    {
        if (refusal.RetryAfterSeconds is { } seconds)
            context.Response.Headers.RetryAfter = seconds.ToString(CultureInfo.InvariantCulture);
        Dictionary<string, object?> extensions = [];
        if (refusal.Job is not null)
            extensions["job"] = refusal.Job;
        if (refusal.Option is not null)
            extensions["option"] = refusal.Option;
        return Results.Problem(refusal.Message, statusCode: refusal.Status, extensions: extensions).ExecuteAsync(context);
    }
}
