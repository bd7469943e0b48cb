using Coppice.Scheduler.Access;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.RazorPages;

namespace Coppice.Scheduler.Dashboard.Pages;

[AllowAnonymous]
internal sealed class SignInModel(ApiKeys keys) : PageModel
{
    [FromQuery]
    public string? ReturnUrl { get; set; }

    public bool WasRefused { get; private set; }

    public IActionResult OnGet() => keys.AreRequired ? Page() : Onward();

    public async Task<IActionResult> OnPostAsync(string? key)
    {
        WasRefused = !await Access.SignIn.WithKeyAsync(HttpContext, key ?? "");
        return WasRefused ? Page() : Onward();
    }

    private LocalRedirectResult Onward() => LocalRedirect(Url.IsLocalUrl(ReturnUrl) ? ReturnUrl : "~/");
}
