using System.Runtime.CompilerServices;
using Succinct.Internals.Serialization;
using Succinct.Internals.Storage;
using Succinct.RunLength.Internals.Numbers;
using Succinct.RunLength.Internals.Transforms;

namespace Succinct.RunLength.Internals.Saving;

/// <summary>The saved form of up to 8,192 integers of any kind. docs/saved-vectors.md specifies it.</summary>
/// <remarks>A part is decoded whole, so unlike a page in memory it can use differences and an entropy code.</remarks>
internal static class ColumnFormat
{
    /// <summary>The most forms that are nested in one another.</summary>
    private const int MostDepth = 6;

    /// <summary>The entropy code is slower than the others, and has to save 3%.</summary>
    private const double MostShare = 0.97;

    private const int SampleSize = 512;

    /// <summary>The forms of the transforms follow these.</summary>
    private enum Form
    {
        Packed,
        Rice,
        Binned,
        Differences,
    }

    /// <summary>Writes one or more values, and overwrites them.</summary>
    public static void Write(PartWriter writer, Span<long> values, int depth = 0)
    {
        var extent = Extent.Of(values);
        var transforming = new Writing(writer, depth);
        if (extent.Width == 0 || values.Length < 4)
        {
            WritePacked(writer, values, extent);
        }
        else if (depth >= MostDepth - 1 || !TransformList.Offer(ref transforming, values))
        {
            WriteValuesOrDifferences(writer, values, extent);
        }
    }

    public static void Read(PartReader part, Span<long> values, int depth = 0)
    {
        int form = (int)part.ReadNumber(0, depth < MostDepth ? byte.MaxValue : (int)Form.Binned, "the form of a column");
        var transforming = new Reading(part, form, depth);
        switch ((Form)form)
        {
            case Form.Packed:
                long least = part.ReadSigned("the least number of a column");
                int width = (int)part.ReadNumber(0, 64, "the width of a column");
                BitFields.Unpack(ref part.ReadWords((long)values.Length * width), 0, width, least, values);
                break;
            case Form.Rice:
                ReadRice(part, values, lowest: 0);
                break;
            case Form.Binned:
                BinnedColumn.Read(part, values);
                break;
            case Form.Differences when values.Length > 1:
                long sum = values[0] = part.ReadSigned("the first number of a column");
                Read(part, values[1..], depth + 1);
                foreach (ref long value in values[1..])
                {
                    value = sum += value;
                }
                break;
            default:
                _ = TransformList.Offer(ref transforming, values)
                    ? 0
                    : throw part.Damaged($"a column has the unknown form {form}");
                break;
        }
    }

    /// <summary>Reads columns of version 2, one for every 1,024 values.</summary>
    public static void ReadRice(PartReader part, Span<long> values, long lowest)
    {
        for (int first = 0; first < values.Length; first += NumberColumn.MaxCount)
        {
            NumberColumn.Read(part, values[first..Math.Min(values.Length, first + NumberColumn.MaxCount)], lowest);
        }
    }

    [SkipLocalsInit]
    private static void WriteValuesOrDifferences(PartWriter writer, Span<long> values, Extent extent)
    {
        const int MostNoiseBits = 12;
        using var scratch = new Scratch(values.Length - 1);
        Span<long> differences = scratch.Span;
        (double ofValues, double ofSteps) = values.Length > 4 * SampleSize ? SampledBits(values, differences) : (0, 0);

        // What loses clearly on the sample is not binned as a whole.
        Subtract(values, differences);
        if (ofSteps + 3 < ofValues)
        {
            WriteDifferences(writer, values[0], differences, mostBits: double.MaxValue);
            return;
        }

        var plain = new PlainForm(values, extent, stackalloc NumberColumn.Plan[PlainForm.MostPlans]);
        if (plain.Bits < MostNoiseBits * values.Length && Math.Min(ofValues, ofSteps) * values.Length > 0.94 * plain.Bits)
        {
            plain.Write(writer, values);
            return;
        }

        using var bins = new Bins(values, extent);
        if (
            ofSteps > 1.1 * ofValues
            || !WriteDifferences(writer, values[0], differences, MostShare * Math.Min(bins.Bits, plain.Bits))
        )
        {
            WriteLeaf(writer, values, in plain, in bins);
        }
    }

    /// <summary>Writes the differences if they take fewer than so many bits, and says whether they did.</summary>
    [SkipLocalsInit]
    private static bool WriteDifferences(PartWriter writer, long first, Span<long> differences, double mostBits)
    {
        var extent = Extent.Of(differences);
        using var bins = new Bins(differences, extent);
        if (Math.Min(bins.Bits, (double)differences.Length * extent.Width) + 64 >= mostBits)
        {
            return false;
        }

        writer.WriteNumber((int)Form.Differences);
        writer.WriteSigned(first);
        WriteLeaf(
            writer,
            differences,
            new PlainForm(differences, extent, stackalloc NumberColumn.Plan[PlainForm.MostPlans]),
            in bins
        );
        return true;
    }

    /// <summary>The bits a value that bins would take on a sample, and on its differences.</summary>
    private static (double OfValues, double OfSteps) SampledBits(ReadOnlySpan<long> values, Span<long> scratch)
    {
        Span<long> sample = Estimates.Sample(values, scratch[..SampleSize]);
        Span<long> steps = scratch.Slice(SampleSize, SampleSize - (SampleSize / Estimates.StretchLength));
        for (int stretch = 0; stretch < SampleSize / Estimates.StretchLength; stretch++)
        {
            Subtract(
                sample[(stretch * Estimates.StretchLength)..],
                steps.Slice(stretch * (Estimates.StretchLength - 1), Estimates.StretchLength - 1)
            );
        }

        return (BitsOf(sample), BitsOf(steps));

        static double BitsOf(ReadOnlySpan<long> numbers)
        {
            using var bins = new Bins(numbers, Extent.Of(numbers));
            return bins.CodeBits / numbers.Length;
        }
    }

    private static void Subtract(ReadOnlySpan<long> values, Span<long> differences)
    {
        for (int i = 0; i < differences.Length; i++)
        {
            differences[i] = values[i + 1] - values[i];
        }
    }

    private static void WriteLeaf(PartWriter writer, Span<long> values, scoped in PlainForm plain, scoped in Bins bins)
    {
        if (bins.Bits < MostShare * plain.Bits)
        {
            writer.WriteNumber((int)Form.Binned);
            BinnedColumn.Write(writer, values, in bins);
        }
        else
        {
            plain.Write(writer, values);
        }
    }

    private static void WritePacked(PartWriter writer, ReadOnlySpan<long> values, Extent extent)
    {
        writer.WriteNumber((int)Form.Packed);
        writer.WriteSigned(extent.Least);
        writer.WriteNumber(extent.Width);
        BitFields.Pack(ref writer.ReserveWords((long)values.Length * extent.Width)[0], 0, values, extent.Least, extent.Width);
        writer.Advance(((values.Length * extent.Width) + 7) >> 3);
    }

    /// <summary>The smaller of the two fast forms: packed values and Rice codes.</summary>
    private readonly ref struct PlainForm
    {
        public const int MostPlans = PackedPage.Capacity / NumberColumn.MaxCount;

        private const int MostRiceWidth = 48;

        private readonly Extent _extent;
        private readonly ReadOnlySpan<NumberColumn.Plan> _ricePlans;

        public PlainForm(Span<long> values, Extent extent, Span<NumberColumn.Plan> plans)
        {
            double packedBits = (double)values.Length * extent.Width;
            double riceBits = extent.Least >= 0 && extent.Greatest >> MostRiceWidth == 0 ? 0 : double.MaxValue;
            int count = 0;
            for (; count * NumberColumn.MaxCount < values.Length && riceBits < packedBits; count++)
            {
                plans[count] = NumberColumn.PlanFor(Stretch(values, count));
                riceBits += plans[count].Bits + 24;
            }

            _extent = extent;
            _ricePlans = plans[..(riceBits < packedBits ? count : 0)];
            Bits = Math.Min(packedBits, riceBits);
        }

        public double Bits { get; }

        public void Write(PartWriter writer, Span<long> values)
        {
            if (_ricePlans.IsEmpty)
            {
                WritePacked(writer, values, _extent);
                return;
            }

            writer.WriteNumber((int)Form.Rice);
            for (int number = 0; number < _ricePlans.Length; number++)
            {
                NumberColumn.Write(writer, Stretch(values, number), _ricePlans[number]);
            }
        }

        private static Span<long> Stretch(Span<long> values, int number) =>
            values[(number * NumberColumn.MaxCount)..Math.Min(values.Length, (number + 1) * NumberColumn.MaxCount)];
    }

    private readonly struct Writing(PartWriter writer, int depth) : ITransformUser
    {
        [SkipLocalsInit]
        public bool TryUse<TTransform>(Span<long> values)
            where TTransform : struct, ITransform<TTransform>
        {
            if (TTransform.For(Estimates.Sample(values, stackalloc long[Estimates.SampleSize])) is not TTransform transform)
            {
                return false;
            }

            using var seconds = new Scratch(values.Length);
            transform.Split(values, seconds.Span);
            writer.WriteNumber(TTransform.Form);
            transform.Write(writer);
            Write(writer, values, depth + 1);
            Write(writer, seconds.Span, depth + 1);
            return true;
        }
    }

    private readonly struct Reading(PartReader part, int form, int depth) : ITransformUser
    {
        public bool TryUse<TTransform>(Span<long> values)
            where TTransform : struct, ITransform<TTransform>
        {
            if (form != TTransform.Form)
            {
                return false;
            }

            TTransform transform = TTransform.Read(part);
            using var seconds = new Scratch(values.Length);
            Read(part, values, depth + 1);
            Read(part, seconds.Span, depth + 1);
            transform.Join(values, seconds.Span);
            return true;
        }
    }
}
