using System.Security.Claims;
using System.Threading.RateLimiting;
using Coppice.Persistence.Schema;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Server.Kestrel.Core;

namespace Coppice.Scheduler.Access;

/// <summary>
/// Who may do what. A route that says nothing needs a key, and a writer's key unless its method only reads;
/// <c>[Authorize]</c> admits any key to any method, and <c>[AllowAnonymous]</c> anybody.
/// </summary>
internal static class AccessSetup
{
    private const string KeyOrCookie = "KeyOrCookie";

    /// <summary>Callers with no valid key, for each address.</summary>
    private const int AnonymousPerSecond = 50;

    /// <summary>A caller who has been quiet may use this many seconds' requests at once.</summary>
    private const int BurstSeconds = 5;

    public static IServiceCollection AddAccess(this IServiceCollection services, SchedulerOptions options)
    {
        services.AddKeys(options).AddSingleton<Guards>().AddAntiforgery();
        services.AddDataProtection().SetApplicationName("Coppice").PersistKeysToDbContext<StoreContext>();
        services.AddAuthentication(KeyOrCookie).AddCookie(SignIn.Scheme, SignIn.Configure).AddPolicyScheme(KeyOrCookie, null, choice =>
            choice.ForwardDefaultSelector = context =>
                context.RequestServices.GetRequiredService<ApiKeys>().AreRequired && context.Request.Headers.Authorization.Count == 0
                    ? SignIn.Scheme
                    : KeyAuthentication.Name);
        services.AddOptions<KestrelServerOptions>().Configure<IServiceProvider>((kestrel, provider) =>
        {
            kestrel.Limits.MaxRequestBodySize = options.MaxBodyBytes;
            kestrel.ConfigureEndpointDefaults(listen => provider.GetRequiredService<Guards>().CheckAddress(listen.IPEndPoint));
        });
        return services.Configure<FormOptions>(form => form.MultipartBodyLengthLimit = options.MaxBodyBytes).AddRateLimiter(limiter =>
        {
            limiter.GlobalLimiter = PartitionedRateLimiter.Create(
                (HttpContext context) => BucketOf(context, options.RequestsPerSecond));
            limiter.OnRejected = (rejected, _) => new ValueTask(rejected.HttpContext.RefuseAsync(
                new Refusal(StatusCodes.Status429TooManyRequests, "There are too many requests. Try again shortly.")
                {
                    RetryAfterSeconds = 1,
                }));
        });
    }

    /// <summary>Bearer keys alone, which is all that a worker's metrics need.</summary>
    public static IServiceCollection AddKeys(this IServiceCollection services, SchedulerOptions options)
    {
        services.AddSingleton(new ApiKeys(options)).AddWebEncoders().AddSingleton(TimeProvider.System)
            .AddAuthenticationCore(authentication =>
                authentication.AddScheme<KeyAuthentication>(KeyAuthentication.Name, null));
        services.AddAuthorizationBuilder().SetFallbackPolicy(new AuthorizationPolicyBuilder().RequireAuthenticatedUser()
            .RequireAssertion(
                access => access.User.CanWrite() || (access.Resource is HttpContext context && Guards.OnlyReads(context.Request)))
            .Build());
        return services;
    }

    public static void UseAccess(this WebApplication app)
    {
        var guards = app.Services.GetRequiredService<Guards>();
        app.Use(guards.CheckHostAndOriginAsync).UseRouting().UseAuthentication().UseRateLimiter()
            .UseAuthorization().Use(guards.CheckForgeryAsync);
    }

    private static RateLimitPartition<string> BucketOf(HttpContext context, int perSecond)
    {
        string? key = context.User.FindFirstValue(ClaimTypes.NameIdentifier);
        int rate = key is null ? Math.Min(perSecond, AnonymousPerSecond) : perSecond;
        return RateLimitPartition.GetTokenBucketLimiter(
            key ?? $"from {context.Connection.RemoteIpAddress}", _ => new TokenBucketRateLimiterOptions
            {
                TokenLimit = BurstSeconds * rate,
                TokensPerPeriod = rate,
                ReplenishmentPeriod = TimeSpan.FromSeconds(1),
            });
    }
}
