using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Authentication;
using Microsoft.Extensions.Options;

namespace Coppice.Scheduler.Access;

/// <summary>Identifies a caller by <c>Authorization: Bearer KEY</c>; where no key is set, admits everybody.</summary>
internal sealed class KeyAuthentication(
    IOptionsMonitor<AuthenticationSchemeOptions> options, ILoggerFactory logger, UrlEncoder encoder, ApiKeys keys)
    : AuthenticationHandler<AuthenticationSchemeOptions>(options, logger, encoder)
{
    public const string Name = "Bearer";

    protected override Task<AuthenticateResult> HandleAuthenticateAsync()
    {
        string header = Request.Headers.Authorization.ToString();
        var user = !keys.AreRequired ? ApiKeys.Anybody(Name)
            : header.StartsWith($"{Name} ", StringComparison.OrdinalIgnoreCase) ? keys.Identify(header[Name.Length..], Name)
            : null;
        return Task.FromResult(
            user is null ? AuthenticateResult.NoResult() : AuthenticateResult.Success(new AuthenticationTicket(user, Name)));
    }

    protected override Task HandleChallengeAsync(AuthenticationProperties properties)
    {
        Response.Headers.WWWAuthenticate = Name;
        return Context.RefuseAsync(
            new Refusal(StatusCodes.Status401Unauthorized, "This server needs a valid key, as 'Authorization: Bearer KEY'."));
    }

    protected override Task HandleForbiddenAsync(AuthenticationProperties properties) =>
        Context.RefuseAsync(new Refusal(StatusCodes.Status403Forbidden, "This key is read-only."));
}
