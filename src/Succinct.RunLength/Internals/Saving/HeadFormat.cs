using System.Runtime.InteropServices;
using Succinct.Internals.Serialization;
using Succinct.Internals.Storage;
using Succinct.RunLength.Internals.Heads;
using Succinct.RunLength.Internals.Numbers;

namespace Succinct.RunLength.Internals.Saving;

/// <summary>The heads of one part: a column for each lane, or a list of the different strings and a column of codes.</summary>
internal static class HeadFormat<T>
{
    /// <summary>A part of long strings ends early, so that reading one run stays cheap.</summary>
    private const int MostTextLength = 1 << 20;

    /// <summary>How many of some heads go into one part.</summary>
    public static int CountFitting(ReadOnlySpan<T> heads)
    {
        HashSet<object>? seen = null;
        (int count, long length) = (0, 0);
        for (; ValueFormat<T>.IsString && count < heads.Length && length < MostTextLength; count++)
        {
            // Short strings cannot fill a part, so they need no look-up.
            length +=
                heads[count] is string text
                && (
                    text.Length < MostTextLength / PackedPage.Capacity
                    || (seen ??= new(ReferenceEqualityComparer.Instance)).Add(text)
                )
                    ? text.Length
                    : 0;
        }

        return ValueFormat<T>.IsString ? count : heads.Length;
    }

    public static void Write(PartWriter writer, ReadOnlySpan<T> heads)
    {
        using var columns = new Scratch(heads.Length * Lanes<T>.Count);
        if (ValueFormat<T>.IsString)
        {
            WriteStrings(writer, heads, columns.Span);
        }
        else
        {
            Lanes<T>.Split(heads, columns.Span);
        }

        for (int lane = 0; lane < Lanes<T>.Count; lane++)
        {
            ColumnFormat.Write(writer, columns.Span.Slice(lane * heads.Length, heads.Length));
        }
    }

    public static void Read(PartReader part, Span<T> heads)
    {
        T[] strings = ValueFormat<T>.IsString ? ValueFormat<T>.ReadList(part, heads.Length) : [];
        using var columns = new Scratch(heads.Length * Lanes<T>.Count);
        for (int lane = 0; lane < Lanes<T>.Count; lane++)
        {
            ColumnFormat.Read(part, columns.Span.Slice(lane * heads.Length, heads.Length));
        }

        if (ValueFormat<T>.IsString)
        {
            LookUp(part, columns.Span, strings, heads);
        }
        else
        {
            Join(part, columns.Span, heads);
        }
    }

    public static void LookUp(PartReader part, ReadOnlySpan<long> codes, T[] values, Span<T> heads)
    {
        for (int i = 0; i < heads.Length; i++)
        {
            heads[i] =
                (ulong)codes[i] < (ulong)values.Length
                    ? values[codes[i]]
                    : throw part.Damaged($"a head has the code {codes[i]}, and the dictionary has {values.Length} entries");
        }
    }

    public static void Join(PartReader part, ReadOnlySpan<long> columns, Span<T> heads)
    {
        for (int i = 0; typeof(T) == typeof(bool) && i < heads.Length; i++)
        {
            _ = (byte)columns[i] <= 1 ? 0 : throw part.Damaged($"a bool has the value {(byte)columns[i]}");
        }

        Lanes<T>.Join(columns, heads);
    }

    private static void WriteStrings(PartWriter writer, ReadOnlySpan<T> heads, Span<long> codes)
    {
        Dictionary<string, int> known = [];
        List<string?> strings = [];
        int nullCode = 0;
        for (int i = 0; i < heads.Length; i++)
        {
            // Codes count from 1 here, so that 0 means a new string.
            ref int code = ref heads[i] is string text
                ? ref CollectionsMarshal.GetValueRefOrAddDefault(known, text, out _)
                : ref nullCode;
            if (code == 0)
            {
                strings.Add(heads[i] as string);
                code = strings.Count;
            }

            codes[i] = code - 1;
        }

        writer.WriteNumber(strings.Count);
        strings.ForEach(text => ValueFormat<T>.WriteString(writer, text));
    }
}
