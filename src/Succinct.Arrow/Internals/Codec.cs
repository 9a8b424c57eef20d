using Apache.Arrow;

namespace Succinct.RunLength.Internals;

/// <summary>How values of one type lie in a plain Arrow array.</summary>
/// <param name="Read">Gives a reader of the elements that are not null, or null if the array is of another type.</param>
/// <param name="Write">Makes an array.</param>
internal sealed record Codec<T>(Func<IArrowArray, Func<int, T>?> Read, Func<IEnumerable<T>, IArrowArray> Write);
