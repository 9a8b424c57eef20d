using Succinct.Internals.Serialization;
using Succinct.RunLength.Internals.Numbers;
using Succinct.RunLength.Internals.Transforms;

namespace Succinct.RunLength.Internals.Coding;

/// <summary>The forms of a saved column. Those of the transforms lie between.</summary>
internal enum ColumnForm
{
    Packed,
    Rice,

    /// <summary>Only in version 3.</summary>
    Rans,
    Differences,
    Binned = 8,
    Sparse,
}

internal delegate void ColumnDecoder(FrameReader frame, Span<long> values);

/// <summary>Reads up to 8,192 saved integers of any kind. docs/saved-vectors.md specifies the forms.</summary>
internal static class ColumnReader
{
    /// <summary>The most forms that are nested in one another.</summary>
    public const int MostDepth = 6;

    /// <summary>The bytes of a column of zeros.</summary>
    private static ReadOnlySpan<byte> Zeros => [(byte)ColumnForm.Packed, 1, 0];

    /// <param name="frame">The bytes.</param>
    /// <param name="values">Gets one or more values.</param>
    /// <param name="rans">Reads the entropy code of version 3, in a file of that version.</param>
    /// <param name="depth">How many forms this one is nested in.</param>
    public static void Read(FrameReader frame, Span<long> values, ColumnDecoder? rans = null, int depth = 0)
    {
        int form = (int)frame.ReadNumber(0, byte.MaxValue, "the form of a column");
        var transforming = new Transforming(frame, form, rans, depth);
        switch ((ColumnForm)form)
        {
            case ColumnForm.Packed:
                long least = frame.ReadSigned("the least number of a column");
                int width = (int)frame.ReadNumber(0, 64, "the width of a column");
                BitFields.Unpack(ref frame.ReadWords((long)values.Length * width), 0, width, least, values);
                break;
            case ColumnForm.Rice:
                ReadRice(frame, values, lowest: 0);
                break;
            case ColumnForm.Rans when rans is not null:
                rans(frame, values);
                break;
            case ColumnForm.Binned:
                AnsReader.Read(frame, values);
                break;
            case ColumnForm.Differences when values.Length > 1 && depth < MostDepth:
                values[0] = frame.ReadSigned("the first number of a column");
                Read(frame, values[1..], rans, depth + 1);
                Sequences.Accumulate(values[1..], values[0]);
                break;
            case ColumnForm.Sparse when depth < MostDepth:
                ReadSparse(frame, values, depth);
                break;
            default:
                if (depth >= MostDepth || !TransformList.Offer(ref transforming, values))
                {
                    throw frame.Damaged($"a column has the unknown form {form}");
                }

                break;
        }
    }

    /// <summary>Reads a Rice code for every 1,024 values.</summary>
    public static void ReadRice(FrameReader frame, Span<long> values, long lowest)
    {
        for (int first = 0; first < values.Length; first += RiceCode.MaxCount)
        {
            RiceCode.Read(frame, values[first..Math.Min(values.Length, first + RiceCode.MaxCount)], lowest);
        }
    }

    /// <summary>Reads the rest of a sparse column, after its usual value.</summary>
    /// <param name="frame">The bytes.</param>
    /// <param name="room">Twice as long as the column.</param>
    /// <param name="depth">How many forms the column is nested in.</param>
    /// <returns>The usual values before each exception, and then the exceptions.</returns>
    public static Span<long> ReadExceptions(FrameReader frame, Span<long> room, int depth)
    {
        int count = (int)frame.ReadNumber(1, room.Length / 2, "the count of exceptions");
        Read(frame, room[..count], null, depth + 1);
        Read(frame, room.Slice(count, count), null, depth + 1);
        long usualLeft = (room.Length / 2) - count;
        foreach (long gap in room[..count])
        {
            usualLeft -= (ulong)gap <= (ulong)usualLeft ? gap : throw frame.Damaged("an exception lies past the end");
        }

        return room[..(2 * count)];
    }

    private static void ReadSparse(FrameReader frame, Span<long> values, int depth)
    {
        values.Fill(frame.ReadSigned("the usual number of a column"));
        using var scratch = new Scratch(2 * values.Length);
        ReadOnlySpan<long> both = ReadExceptions(frame, scratch.Span, depth);
        for (int i = 0, next = 0; i < both.Length / 2; i++)
        {
            next += (int)both[i];
            values[next++] = both[(both.Length / 2) + i];
        }
    }

    private readonly struct Transforming(FrameReader frame, int form, ColumnDecoder? rans, int depth) : ITransformUser
    {
        public bool TryUse<TTransform>(Span<long> values)
            where TTransform : struct, ITransform<TTransform>
        {
            if (form != TTransform.Form)
            {
                return false;
            }

            TTransform transform = TTransform.Read(frame);
            Read(frame, values, rans, depth + 1);
            if (frame.Rest.StartsWith(Zeros))
            {
                frame.ReadBytes(Zeros.Length);
                transform.Join(values, default);
                return true;
            }

            using var seconds = new Scratch(values.Length);
            Read(frame, seconds.Span, rans, depth + 1);
            transform.Join(values, seconds.Span);
            return true;
        }
    }
}
