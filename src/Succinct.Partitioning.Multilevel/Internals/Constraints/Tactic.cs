namespace Succinct.Partitioning.Multilevel.Internals.Constraints;

/// <summary>How one attempt goes about the constraints.</summary>
internal enum Tactic
{
    /// <summary>A small cut comes first, and the constraints are restored on each level.</summary>
    Usual,

    /// <summary>
    /// The constraints come first: blocks are connected before each search, and under a budget as few nodes move as can be.
    /// </summary>
    Careful,

    /// <summary>
    /// The same on the first level alone, where no cluster hides a narrow passage or moves more nodes than it must.
    /// </summary>
    Flat,

    /// <summary>It only asks whether the constraints can be met, and so does not search for a better cut.</summary>
    Probe,
}
