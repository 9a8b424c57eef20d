using Apache.Arrow;
using Apache.Arrow.Types;
using Succinct.RunLength.Internals;

namespace Succinct.RunLength;

/// <summary>Converts run-length vectors to and from Apache Arrow arrays. Both directions copy. Thread-safe.</summary>
/// <remarks>
/// Elements are numbers, <see cref="bool"/>, enums, <see cref="string"/>, <see cref="decimal"/>, <see cref="DateOnly"/>,
/// <see cref="TimeOnly"/>, <see cref="Guid"/>, <see cref="char"/>, <see cref="DateTime"/>, <see cref="DateTimeOffset"/> or
/// <see cref="TimeSpan"/>, nullable or not. A <see cref="DateTimeOffset"/> keeps its instant, and Arrow has no place for its
/// offset.
/// </remarks>
public static class ArrowConversions
{
    /// <summary>The view as an array with 32-bit run ends. O(runs).</summary>
    /// <remarks>
    /// All slices of one snapshot or file get the same type, so for times and decimals the first call reads all of it. Times are
    /// in nanoseconds, unless some are more than 292 years from 1970: then all are in microseconds. UTC times have the zone
    /// "UTC". Decimals have 38 digits and the largest scale that occurs. Two snapshots may differ in all this: name the type
    /// for a series of them.
    /// </remarks>
    /// <exception cref="NotSupportedException">Arrow has no type for the elements.</exception>
    /// <exception cref="OverflowException">
    /// The view is longer than an Arrow array can be, or a value does not fit its Arrow type.
    /// </exception>
    public static RunEndEncodedArray ToArrow<T>(this RunLengthView<T> view)
    {
        ArgumentNullException.ThrowIfNull(view);
        return ArrayWriter<T>.Write(view, ArrayWriter<T>.TypeOf(view.Whole));
    }

    /// <summary>
    /// The view as an array with 32-bit run ends, whose values have the given type. Nothing is rounded. O(runs).
    /// </summary>
    /// <param name="view">The elements.</param>
    /// <param name="type">
    /// For numbers and enums any integer or floating-point type, and for the others any width, unit or scale of their own kind.
    /// A timestamp with a zone takes instants: UTC times and <see cref="DateTimeOffset"/>s. One without takes the clock reading
    /// of any <see cref="DateTime"/>.
    /// </param>
    /// <exception cref="ArgumentException">The type is of another kind than the elements.</exception>
    /// <inheritdoc cref="ToArrow{T}(RunLengthView{T})" path="/exception"/>
    public static RunEndEncodedArray ToArrow<T>(this RunLengthView<T> view, IArrowType type)
    {
        ArgumentNullException.ThrowIfNull(view);
        ArgumentNullException.ThrowIfNull(type);
        return ArrayWriter<T>.Write(view, type);
    }

    /// <inheritdoc cref="ToArrow{T}(RunLengthView{T}, IArrowType)"/>
    public static RunEndEncodedArray ToArrow<T>(this RunLengthVector<T> vector, IArrowType type)
    {
        ArgumentNullException.ThrowIfNull(vector);
        return vector.Snapshot().ToArrow(type);
    }

    /// <summary>The vector as an array with 32-bit run ends. O(runs).</summary>
    /// <inheritdoc cref="ToArrow{T}(RunLengthView{T})" path="/exception"/>
    public static RunEndEncodedArray ToArrow<T>(this RunLengthVector<T> vector)
    {
        ArgumentNullException.ThrowIfNull(vector);
        return vector.Snapshot().ToArrow();
    }

    /// <summary>
    /// A new vector of the elements of an array or a slice. O(runs) if it is run-end encoded, and else O(elements).
    /// </summary>
    /// <exception cref="NotSupportedException">Arrow has no type for <typeparamref name="T"/>.</exception>
    /// <exception cref="ArgumentException">
    /// The array is malformed, is of another type, or has a value that <typeparamref name="T"/> cannot hold.
    /// </exception>
    public static RunLengthVector<T> ToRunLengthVector<T>(this IArrowArray array)
    {
        ArgumentNullException.ThrowIfNull(array);
        var vector = new RunLengthVector<T>();
        ArrayReader<T>.AppendTo(vector, array);
        return vector;
    }

    /// <summary>A new vector of the elements of all chunks, as a table's column has them.</summary>
    /// <inheritdoc cref="ToRunLengthVector{T}(IArrowArray)" path="/exception"/>
    public static RunLengthVector<T> ToRunLengthVector<T>(this ChunkedArray array)
    {
        ArgumentNullException.ThrowIfNull(array);
        var vector = new RunLengthVector<T>();
        for (int chunk = 0; chunk < array.ArrayCount; chunk++)
        {
            ArrayReader<T>.AppendTo(vector, array.ArrowArray(chunk));
        }

        return vector;
    }
}
