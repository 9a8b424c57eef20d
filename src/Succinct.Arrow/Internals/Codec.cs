using Apache.Arrow;
using Apache.Arrow.Types;

namespace Succinct.RunLength.Internals;

/// <summary>How values of one type lie in a plain Arrow array. One that does not fit throws an OverflowException.</summary>
/// <param name="Read">Gives a reader of the elements that are not null, or null if the array is of another kind.</param>
/// <param name="TypeOf">Chooses the Arrow type for some values.</param>
/// <param name="Write">Makes an array, or gives null if the type is of another kind. It converts each value as it comes.</param>
internal sealed record Codec<T>(
    Func<IArrowArray, Func<int, T>?> Read,
    Func<IEnumerable<T>, IArrowType> TypeOf,
    Func<IArrowType, IEnumerable<T>, IArrowArray?> Write
);
