namespace Coppice.Solvers;

/// <summary>What a part is.</summary>
public enum Shape
{
    /// <summary>A tree, which may pass through sites of other parts.</summary>
    Tree,

    /// <summary>An open path.</summary>
    Path,

    /// <summary>A closed loop.</summary>
    Tour,

    /// <summary>A tree that touches no other part's site; or, where edges are covered, a connected set of its own edges.</summary>
    District,
}
