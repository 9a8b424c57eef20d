using System.Runtime.CompilerServices;
using System.Text;
using Apache.Arrow;
using Apache.Arrow.Types;

namespace Succinct.RunLength.Internals;

/// <summary>Makes a run-end encoded array of a view, and names any element that does not fit.</summary>
internal static class ArrayWriter<T>
{
    private static readonly ConditionalWeakTable<RunLengthView<T>, IArrowType> Types = [];

    /// <summary>The type that suits all the elements of a snapshot or a file. It is found once.</summary>
    public static IArrowType TypeOf(RunLengthView<T> whole) =>
        Types.GetValue(whole, static view => Codecs.For<T>().TypeOf(view.Runs.Select(run => run.Value)));

    public static RunEndEncodedArray Write(RunLengthView<T> view, IArrowType type)
    {
        Codec<T> codec = Codecs.For<T>();
        if (view.Length > int.MaxValue)
        {
            throw new OverflowException(
                $"The view has {view.Length} elements, and an Arrow array at most {int.MaxValue}. Convert it slice by slice."
            );
        }

        Int32Array.Builder ends = new Int32Array.Builder().Reserve((int)view.RunCount);
        Run<T> current = default;
        try
        {
            IArrowArray values = codec.Write(type, Heads())
                ?? throw new ArgumentException($"The Arrow type {Describe(type)} cannot hold a {typeof(T)}.", nameof(type));
            return new RunEndEncodedArray(ends.Build(), values);
        }
        catch (Exception exception) when (exception is OverflowException or EncoderFallbackException)
        {
            string value = FormattableString.Invariant(
                current.Value is DateTime or DateTimeOffset ? (FormattableString)$"{current.Value:O}" : $"{current.Value}"
            );
            string message = $"Element {current.Start}, {value}, does not fit {Describe(type)}. {exception.Message}";
            throw exception is OverflowException
                ? new OverflowException(message, exception)
                : new EncoderFallbackException(message, exception);
        }

        IEnumerable<T> Heads()
        {
            foreach (Run<T> run in view.Runs)
            {
                ends.Append((int)run.End);
                current = run;
                yield return run.Value;
            }
        }
    }

    public static string Describe(IArrowType type) =>
        type switch
        {
            TimestampType time => $"timestamp({time.Unit}, {(time.IsTimeZoneAware ? time.Timezone : "no zone")})",
            DurationType span => $"duration({span.Unit})",
            _ when DecimalCodec.ShapeOf(type) is (int precision, int scale) => $"{type.Name}({precision}, {scale})",
            _ => type.Name,
        };
}
