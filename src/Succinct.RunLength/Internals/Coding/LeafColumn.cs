using Succinct.Internals.Serialization;
using Succinct.RunLength.Internals.Numbers;

namespace Succinct.RunLength.Internals.Coding;

/// <summary>
/// Writes numbers that need no further transform: packed, as exceptions to a usual one, in a Rice code or in bins.
/// </summary>
internal static class LeafColumn
{
    /// <summary>The entropy code is slower than packed values, and has to save 3%.</summary>
    private const double MostShare = 0.97;

    /// <summary>With fewer exceptions than one in this many, listing them is as small as an entropy code, and faster.</summary>
    private const int SparseShare = 8;

    private const int MostRiceWidth = 48;

    /// <summary>About how many bits the smallest form takes.</summary>
    public static double BitsFor(ReadOnlySpan<long> values, Extent extent)
    {
        using var bins = new Bins(values, extent);
        return Math.Min(Math.Min(bins.Bits, (double)values.Length * extent.Width), RicePlan(values, extent).Bits);
    }

    /// <summary>Writes one or more values, and overwrites them.</summary>
    public static void Write(FrameWriter writer, Span<long> values, Extent extent, bool mayBeSparse = true)
    {
        if (extent.Width == 0 || values.Length < 4)
        {
            WritePacked(writer, values, extent);
            return;
        }

        if (mayBeSparse && values.Length >= 64 && TryWriteSparse(writer, values))
        {
            return;
        }

        using var bins = new Bins(values, extent);
        (double packedBits, RiceCode.Plan rice) = ((double)values.Length * extent.Width, RicePlan(values, extent));
        if (bins.Bits < MostShare * packedBits && bins.Bits < rice.Bits)
        {
            writer.WriteNumber((int)ColumnForm.Binned);
            AnsColumn.Write(writer, values, in bins);
        }
        else if (rice.Bits < packedBits)
        {
            writer.WriteNumber((int)ColumnForm.Rice);
            RiceCode.Write(writer, values, rice);
        }
        else
        {
            WritePacked(writer, values, extent);
        }
    }

    public static void WritePacked(FrameWriter writer, ReadOnlySpan<long> values, Extent extent)
    {
        writer.WriteNumber((int)ColumnForm.Packed);
        writer.WriteSigned(extent.Least);
        writer.WriteNumber(extent.Width);
        BitFields.Pack(ref writer.ReserveWords((long)values.Length * extent.Width)[0], 0, values, extent.Least, extent.Width);
        writer.Advance(((values.Length * extent.Width) + 7) >> 3);
    }

    /// <summary>A Rice code needs no table, which matters in a short column.</summary>
    private static RiceCode.Plan RicePlan(ReadOnlySpan<long> values, Extent extent) =>
        values.Length <= RiceCode.MaxCount && extent.Least >= 0 && extent.Greatest >> MostRiceWidth == 0
            ? RiceCode.PlanFor(values)
            : new RiceCode.Plan(0, 0, long.MaxValue);

    private static bool TryWriteSparse(FrameWriter writer, Span<long> values)
    {
        (long usual, int lead) = (0, 0);
        for (int i = 0; i < values.Length; i += (values.Length / 16) | 1)
        {
            usual = lead == 0 ? values[i] : usual;
            lead += values[i] == usual ? 1 : -1;
        }

        int count = lead < 4 ? values.Length : values.Length - values.Count(usual);
        if (SparseShare * count > values.Length)
        {
            return false;
        }

        using var scratch = new Scratch(count);
        Span<long> gaps = scratch.Span;
        for (int i = 0, next = 0; i < count; i++)
        {
            next += (int)(gaps[i] = values[next..].IndexOfAnyExcept(usual));
            values[i] = values[next++];
        }

        writer.WriteNumber((int)ColumnForm.Sparse);
        writer.WriteSigned(usual);
        writer.WriteNumber(count);
        Write(writer, gaps, Extent.Of(gaps), mayBeSparse: false);
        Write(writer, values[..count], Extent.Of(values[..count]), mayBeSparse: false);
        return true;
    }
}
