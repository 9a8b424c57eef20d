using System.Runtime.CompilerServices;
using Succinct.Internals.Serialization;
using Succinct.RunLength.Internals.Numbers;
using Succinct.RunLength.Internals.Transforms;

namespace Succinct.RunLength.Internals.Coding;

/// <summary>Writes one column of part after part. It tries first what suited the part before.</summary>
/// <remarks>A column is decoded whole, so unlike a page in memory it can use differences and an entropy code.</remarks>
internal sealed class ColumnWriter
{
    /// <summary>The parts after which the choices are made anew, however well they do.</summary>
    private const int PlanLifetime = 16;

    private const int SampleSize = 512;

    /// <summary>A column of so few values says little of the next.</summary>
    private const int LeastPlanned = 256;

    private Plan? _plan;
    private double _bytesPerValue;
    private int _age;

    /// <summary>Writes one or more values, in no more bytes than packing them takes.</summary>
    public void Write(FrameWriter writer, ReadOnlySpan<long> values)
    {
        var extent = Extent.Of(values);
        int start = writer.Length;
        if (extent.Width > 0 && values.Length >= 4)
        {
            using var copy = new Scratch(values.Length);
            bool isOld = _plan is not null && ++_age < PlanLifetime && values.Length > LeastPlanned;
            (_plan, _age) = isOld ? (_plan!, _age) : (new Plan(), 0);
            Sequences.Copy(values, copy.Span);
            Write(writer, copy.Span, extent, _plan, depth: 0);
            double change = (writer.Length - start + 64.0) / ((_bytesPerValue * values.Length) + 64);
            if (isOld && change > 1.25)
            {
                (writer.Length, _plan) = (start, null);
                Write(writer, values);
                return;
            }

            _plan = values.Length <= LeastPlanned || (isOld && change < 0.8) ? null : _plan;
            _bytesPerValue = (writer.Length - start) / (double)values.Length;
            if (writer.Length - start <= (values.Length * extent.Width / 8) + 11)
            {
                return;
            }
        }

        writer.Length = start;
        LeafColumn.WritePacked(writer, values, extent);
    }

    /// <summary>It overwrites the values.</summary>
    private static void Write(FrameWriter writer, Span<long> values, Extent extent, Plan plan, int depth)
    {
        var transforming = new Transforming(writer, plan, depth);
        if (extent.Width == 0 || values.Length < 4)
        {
            LeafColumn.WritePacked(writer, values, extent);
        }
        else if (depth >= ColumnReader.MostDepth - 2 || !TransformList.Offer(ref transforming, values))
        {
            plan.Transform = 0;
            if (plan.UsesDifferences ??= PrefersDifferences(values, extent))
            {
                writer.WriteNumber((int)ColumnForm.Differences);
                writer.WriteSigned(values[0]);
                Sequences.Subtract(values, values[..^1]);
                extent = Extent.Of(values = values[..^1]);
            }

            LeafColumn.Write(writer, values, extent);
        }
    }

    /// <summary>A sample decides where it is clear, and else the whole column.</summary>
    private static bool PrefersDifferences(ReadOnlySpan<long> values, Extent extent)
    {
        using var scratch = new Scratch(values.Length - 1);
        Span<long> differences = scratch.Span;
        (double ofValues, double ofSteps) = values.Length > 4 * SampleSize ? SampledBits(values, differences) : (0, 0);
        if (ofSteps + 3 < ofValues || ofSteps > 1.2 * ofValues)
        {
            return ofSteps < ofValues;
        }

        Sequences.Subtract(values, differences);
        return LeafColumn.BitsFor(differences, Extent.Of(differences)) + 64 < 0.97 * LeafColumn.BitsFor(values, extent);
    }

    /// <summary>The bits a value that bins would take on a sample, and on its differences.</summary>
    private static (double OfValues, double OfSteps) SampledBits(ReadOnlySpan<long> values, Span<long> scratch)
    {
        const int Stretch = Estimates.StretchLength;
        Span<long> sample = Estimates.Sample(values, scratch[..SampleSize]);
        Span<long> steps = scratch.Slice(SampleSize, SampleSize - (SampleSize / Stretch));
        for (int stretch = 0; stretch < SampleSize / Stretch; stretch++)
        {
            Sequences.Subtract(sample[(stretch * Stretch)..], steps.Slice(stretch * (Stretch - 1), Stretch - 1));
        }

        return (BitsOf(sample), BitsOf(steps));

        static double BitsOf(ReadOnlySpan<long> numbers)
        {
            using var bins = new Bins(numbers, Extent.Of(numbers));
            return bins.CodeBits / numbers.Length;
        }
    }

    /// <summary>The choices for a column, as far as they have been made.</summary>
    private sealed class Plan
    {
        /// <summary>The form of its transform, or 0 for none.</summary>
        public int? Transform { get; set; }

        public bool? UsesDifferences { get; set; }

        public (Plan Firsts, Plan Seconds)? Inner { get; set; }
    }

    private readonly struct Transforming(FrameWriter writer, Plan plan, int depth) : ITransformUser
    {
        [SkipLocalsInit]
        public bool TryUse<TTransform>(Span<long> values)
            where TTransform : struct, ITransform<TTransform>
        {
            if ((plan.Transform ?? TTransform.Form) != TTransform.Form)
            {
                return false;
            }

            if (TTransform.For(Estimates.Sample(values, stackalloc long[Estimates.SampleSize])) is not TTransform transform)
            {
                (plan.Transform, plan.Inner) = (null, null);
                return false;
            }

            using var seconds = new Scratch(values.Length);
            (Plan ofFirsts, Plan ofSeconds) = plan.Inner ??= (new(), new());
            plan.Transform = TTransform.Form;
            transform.Split(values, seconds.Span);
            writer.WriteNumber(TTransform.Form);
            transform.Write(writer);
            Write(writer, values, Extent.Of(values), ofFirsts, depth + 1);
            Write(writer, seconds.Span, Extent.Of(seconds.Span), ofSeconds, depth + 1);
            return true;
        }
    }
}
