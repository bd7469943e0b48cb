using Coppice.Contracts.Http;
using Coppice.Formats.Problems;
using Coppice.Formats.Writing;
using Coppice.Solvers;
using Coppice.Solvers.Problems;

namespace Coppice.Scheduler.Dashboard.Planning;

/// <summary>Makes the tables of a job's parts.</summary>
internal sealed class StopLists(JobInfo job, Solved cover)
{
    private readonly Model model = WithTravelTime(Model.Of(cover.Source, ProblemJson.Read(job.Problem)));

    /// <param name="number">From 1.</param>
    public StopList Of(int number) =>
        new(new PartSheet(cover, model, number - 1), model.Travel.Unit, [.. model.Weights.Where(weight => !weight.CountsSites)]);

    /// <summary>A crew wants to know how long its route takes, even where the problem did not ask.</summary>
    private static Model WithTravelTime(Model model)
    {
        int column = Array.FindIndex(model.Instance.WeightColumns, weight => StopList.IsTime(weight.Unit));
        if (column < 0 || !model.Shape.IsRoute() || model.OnEdges.Any(weight => StopList.IsTime(weight.Unit)))
            return model;
        var time = new Weight(model.Instance, "travel", model.Instance.WeightColumns[column].Unit, column);
        return model with { Weights = [.. model.Weights, model.Streets is null ? time : EdgeSites.WithOwnTravel(time, model.Streets, model.Roles)] };
    }
}
