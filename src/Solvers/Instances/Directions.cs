namespace Coppice.Solvers.Instances;

/// <summary>How to read an input in which the way from a to b may weigh more than the way back.</summary>
internal enum Directions
{
    /// <summary>Both ways weigh what the heavier does, so that a part keeps to its bounds whichever way it is travelled.</summary>
    Larger,

    /// <summary>Both ways weigh what the lightest arc does. No part is heavier here than as written, so lower bounds carry over.</summary>
    Lighter,

    /// <summary>Each way has its own weight, and an arc goes one way only.</summary>
    AsWritten,
}
