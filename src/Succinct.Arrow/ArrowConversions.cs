using Apache.Arrow;
using Succinct.RunLength.Internals;

namespace Succinct.RunLength;

/// <summary>Converts run-length vectors to and from Apache Arrow arrays. Both directions copy. Thread-safe.</summary>
/// <remarks>
/// Elements are numbers, <see cref="bool"/>, enums, <see cref="string"/>, <see cref="decimal"/>, <see cref="DateOnly"/>,
/// <see cref="DateTime"/>, <see cref="DateTimeOffset"/> or <see cref="TimeSpan"/>, nullable or not. A timestamp keeps its
/// ticks or its instant, and Arrow has no place for its kind or its offset.
/// </remarks>
public static class ArrowConversions
{
    /// <summary>The view as an array with 32-bit run ends. O(runs).</summary>
    /// <exception cref="NotSupportedException">Arrow has no type for the elements.</exception>
    /// <exception cref="OverflowException">
    /// The view is longer than an Arrow array can be, or a value does not fit its Arrow type.
    /// </exception>
    public static RunEndEncodedArray ToArrow<T>(this RunLengthView<T> view)
    {
        ArgumentNullException.ThrowIfNull(view);
        Codec<T> codec = Codecs.For<T>();
        if (view.Length > int.MaxValue)
        {
            throw new OverflowException(
                $"The view has {view.Length} elements, and an Arrow array at most {int.MaxValue}. Convert it slice by slice."
            );
        }

        Int32Array.Builder ends = new Int32Array.Builder().Reserve((int)view.RunCount);
        var heads = new List<T>((int)view.RunCount);
        foreach (Run<T> run in view.Runs)
        {
            ends.Append((int)run.End);
            heads.Add(run.Value);
        }

        return new RunEndEncodedArray(ends.Build(), codec.Write(heads));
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
