namespace Succinct.Partitioning.Multilevel.Internals.Levels;

/// <summary>An arc of a graph in memory. Its weight is narrowed, since it guides choices and is never reported.</summary>
internal record struct Arc(int Target, int Weight);
