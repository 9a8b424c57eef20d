namespace Succinct.Partitioning.Multilevel.Internals.Finishing;

/// <summary>A node of the graph itself, with its block.</summary>
internal readonly record struct Placement(long Node, long Weight, int Block);
