using ArchUnitNET.Domain;

namespace Coppice.Architecture.Tests;

public sealed class LayerTests
{
    /// <summary>What each project may use, as docs/architecture.md gives it.</summary>
    private static readonly Dictionary<string, string[]> MayUse = new()
    {
        ["Solvers"] = [],
        ["Formats"] = ["Solvers"],
        ["Contracts"] = [],
        ["Persistence"] = ["Contracts"],
        ["Scheduler"] = ["Solvers", "Formats", "Contracts", "Persistence"],
        ["Worker"] = ["Solvers", "Formats", "Contracts", "Persistence"],
        ["Cli"] = ["Solvers", "Formats", "Contracts", "Persistence", "Scheduler", "Worker"],
    };

    private static readonly List<Use> Uses = Dependencies.Of(MayUse.Keys.Select(project => project == "Cli" ? "coppice" : $"Coppice.{project}"));

    public static TheoryData<string> Projects => [.. MayUse.Keys];

    [Theory, MemberData(nameof(Projects))]
    public void A_project_uses_exactly_the_projects_below_it(string project)
    {
        var used = Uses.Where(use => ProjectOf(use.From) == project).Select(use => ProjectOf(use.To));

        Assert.Equal(MayUse[project].Append(project).Order(), used.Distinct().Order());
    }

    [Theory, InlineData("Solvers"), InlineData("Formats"), InlineData("Contracts"), InlineData("Persistence")]
    [InlineData("Scheduler"), InlineData("Worker"), InlineData("Cli")]
    public void No_circle_runs_through_the_folders_of_a_project(string project)
    {
        var circles = Dependencies.OnCircles(Uses.Where(use => ProjectOf(use.From) == project));

        Assert.True(circles.Count == 0, string.Join('\n', circles));
    }

    [Fact]
    public void A_circle_is_found_through_a_root_folder_a_lambda_an_async_method_and_a_type_argument()
    {
        var circles = Dependencies.OnCircles(Dependencies.Of("Coppice.Architecture.Tests"));

        Assert.Equal(["Head", "Middle", "Tail"], circles.Select(use => use.From.Name).Order());
    }

    private static string ProjectOf(IType type) => Folders.Of(type).Split('.')[1];
}
