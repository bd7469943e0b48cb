using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.RazorPages;

namespace Coppice.Scheduler.Dashboard.Pages;

/// <summary>A read-only key may post here too.</summary>
[Authorize]
internal sealed class SignOutModel : PageModel
{
    public IActionResult OnGet() => LocalRedirect("~/");

    public async Task<IActionResult> OnPostAsync()
    {
        await Access.SignIn.OutAsync(HttpContext);
        return LocalRedirect($"~{Access.SignIn.Path}");
    }
}
