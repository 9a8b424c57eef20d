using Succinct.RunLength;

namespace Succinct.Tests.Log;

/// <summary>An app's record in its first version.</summary>
[RunLengthRecord]
internal partial record struct Older(long Value, long Other);

/// <summary>The next version has swapped two fields of one type, and added one.</summary>
[RunLengthRecord]
internal partial record struct Newer(long Other, long Value, string? Note);
