using Coppice.Formats.Json;
using Coppice.Scheduler.Dashboard.Wording;
using Coppice.Solvers;

namespace Coppice.Scheduler.Dashboard.Charts;

/// <summary>The figure that a job minimises, which is the one to chart against its lower bound.</summary>
internal sealed record Measure(Objective Objective, Shape Shape)
{
    public bool IsCount => Objective == Objective.Count;

    public string Name => IsCount ? $"{Show.Capital(Shape.Name())}s" : Show.Capital(Objective.Name());

    public static Measure Of(Problem problem)
    {
        var usual = ProblemWords.IsStated(problem) ? Objective.Total : problem.Parts is null ? Objective.Count : Objective.Heaviest;
        return new Measure(problem.Minimise ?? usual, ProblemWords.ShapeOf(problem));
    }

    public double? Among(int? count, double? heaviest, double? total) => IsCount ? count : Objective == Objective.Heaviest ? heaviest : total;
}
