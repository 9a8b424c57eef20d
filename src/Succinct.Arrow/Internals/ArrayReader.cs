using Apache.Arrow;
using Succinct.RunLength.Internals.Fields;

namespace Succinct.RunLength.Internals;

/// <summary>Follows run ends, dictionaries and nulls to the values of an Arrow array.</summary>
internal static class ArrayReader<T>
{
    /// <summary>The values of a record's field. A zone that is an offset is that of the times.</summary>
    /// <param name="array">The column.</param>
    /// <param name="firstRow">The number that errors give its first element.</param>
    public static RunLengthVector<T> ReadField(IArrowArray array, long firstRow = 0)
    {
        var values = new RunLengthVector<T>();
        AppendTo(values, array, firstRow);
        return FieldCodec<T>.Kind == FieldKind.DateTimeOffset && TimeCodec.OffsetOf(array.Data.DataType) is TimeSpan offset
            ? values.Map(value => value is DateTimeOffset time ? (T)(object)time.ToOffset(offset) : value)
            : values;
    }

    public static void AppendTo(RunLengthVector<T> vector, IArrowArray array, long firstRow = 0)
    {
        if (array is RunEndEncodedArray encoded)
        {
            AppendRuns(vector, encoded, firstRow);
            return;
        }

        Func<int, T> valueAt = ValuesOf(array, () => firstRow + vector.Length);
        for (int index = 0; index < array.Length; index++)
        {
            vector.Add(valueAt(index));
        }
    }

    private static void AppendRuns(RunLengthVector<T> vector, RunEndEncodedArray array, long firstRow)
    {
        Func<int, long> endAt = IntegersOf(array.RunEnds);
        Func<int, T> valueAt = ValuesOf(array.Values, () => firstRow + vector.Length);
        int runCount = Math.Min(array.RunEnds.Length, array.Values.Length);
        long position = array.Offset;
        long end = position + array.Length;

        // A slice shares all the runs of its array.
        int run = 0;
        for (int high = runCount; run < high;)
        {
            int middle = run + ((high - run) / 2);
            (run, high) = endAt(middle) <= position ? (middle + 1, high) : (run, middle);
        }

        for (; position < end; run++)
        {
            if (run == runCount || array.RunEnds.IsNull(run) || endAt(run) <= position || (run > 0 && endAt(run - 1) > position))
            {
                throw new ArgumentException($"The run ends do not ascend to the array's length: see run {run}.", nameof(array));
            }

            long next = Math.Min(end, endAt(run));
            vector.Add(valueAt(run), next - position);
            position = next;
        }
    }

    /// <param name="array">Plain or dictionary values.</param>
    /// <param name="place">Gives the element that a refusal names.</param>
    private static Func<int, T> ValuesOf(IArrowArray array, Func<long> place)
    {
        Func<int, T> present = array switch
        {
            NullArray => _ => default!,
            DictionaryArray coded => Decode(coded, place),
            _ => Codecs.For<T>().Read(array)
                ?? throw new ArgumentException(
                    $"The array holds {array.Data.DataType.Name}, which is not {typeof(T)}.",
                    nameof(array)
                ),
        };
        return index =>
        {
            if (array.IsNull(index))
            {
                return default(T) is null
                    ? default!
                    : throw new ArgumentException(
                        $"Element {place()} is null, which {typeof(T)} cannot be. Ask for a nullable type.",
                        nameof(array)
                    );
            }

            try
            {
                return present(index);
            }
            catch (Exception exception) when (exception is OverflowException or System.Text.DecoderFallbackException)
            {
                throw new ArgumentException(
                    $"Element {place()} does not fit {typeof(T)}. {exception.Message}",
                    nameof(array),
                    exception
                );
            }
        };
    }

    private static Func<int, T> Decode(DictionaryArray array, Func<long> place)
    {
        Func<int, long> codeAt = IntegersOf(array.Indices);
        Func<int, T> valueAt = ValuesOf(array.Dictionary, place);
        return index =>
            (ulong)codeAt(index) < (ulong)array.Dictionary.Length
                ? valueAt((int)codeAt(index))
                : throw new ArgumentException(
                    $"Element {place()} has a code that is not in the dictionary.",
                    nameof(array)
                );
    }

    private static Func<int, long> IntegersOf(IArrowArray array) =>
        array switch
        {
            Int8Array numbers => index => numbers.Values[index],
            Int16Array numbers => index => numbers.Values[index],
            Int32Array numbers => index => numbers.Values[index],
            Int64Array numbers => index => numbers.Values[index],
            UInt8Array numbers => index => numbers.Values[index],
            UInt16Array numbers => index => numbers.Values[index],
            UInt32Array numbers => index => numbers.Values[index],
            UInt64Array numbers => index => (long)numbers.Values[index],
            _ => throw new ArgumentException($"Run ends and codes are integers, not {array.Data.DataType.Name}.", nameof(array)),
        };
}
