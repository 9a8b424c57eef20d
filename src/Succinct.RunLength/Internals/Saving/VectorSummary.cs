namespace Succinct.RunLength.Internals.Saving;

/// <summary>What the first part of a saved vector says of the whole.</summary>
internal sealed record VectorSummary(int Version, LearnedBitVectorOptions Options, long Length, long RunCount);
