namespace Coppice.Solvers.Search.Moves;

/// <summary>The changes to the number of parts that a schedule forces on a solution, whatever they cost.</summary>
internal interface IPartEditor
{
    /// <summary>Hands all of a part's sites to other parts, whatever that overloads, and closes it.</summary>
    void Eliminate(int part);

    /// <summary>Cuts a part in two where that costs least; the new one keeps its depot. Returns false for a part of one site.</summary>
    bool Split(int part);
}
