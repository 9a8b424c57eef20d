using System.Runtime.CompilerServices;
using System.Text;
using Apache.Arrow;
using Apache.Arrow.Types;
using Succinct.RunLength.Internals.Fields;
using Field = Apache.Arrow.Field;

namespace Succinct.RunLength.Internals;

/// <summary>Makes the arrays of one column, batch after batch.</summary>
internal abstract class BatchColumn
{
    /// <summary>It is known once the type has been chosen.</summary>
    public abstract Field Field { get; }

    /// <summary>Finds the type that holds all of some rows exactly.</summary>
    public abstract void ChooseType(IEnumerable<List<BitRun>> windows, bool usesDictionaries);

    /// <summary>Reads the first rows of a window, and returns how many: all, unless they are long strings.</summary>
    public abstract int Read(List<BitRun> window);

    /// <summary>An array of the first so many rows that were read.</summary>
    public abstract IArrowArray Build(int count);
}

/// <inheritdoc/>
internal sealed class BatchColumn<T>(string name, RunLengthView<T> view) : BatchColumn
{
    /// <summary>A batch ends once one column's strings have so many chars.</summary>
    private const int MostText = 1 << 22;

    private static readonly FieldKind Kind = FieldCodec<T>.Kind;

    private readonly Codec<T> _codec = Codecs.For<T>();
    private readonly T[] _values = new T[(int)Math.Min(BatchWriter.MostRows, view.Length)];
    private readonly LimbArrays _limbs = new();
    private readonly TextArrays _texts = new();
    private IArrowType _type = NullType.Default;
    private List<BitRun> _window = [];

    public override Field Field =>
        new(
            name,
            _type,
            default(T) is null,
            Kind == FieldKind.Guid ? [new("ARROW:extension:name", "arrow.uuid"), new("ARROW:extension:metadata", "")] : null
        );

    private string?[] Texts => Unsafe.As<string?[]>(_values);

    public override void ChooseType(IEnumerable<List<BitRun>> windows, bool usesDictionaries)
    {
        if (TimeSurvey.Covers(Kind))
        {
            var survey = new TimeSurvey(Kind);
            foreach (int count in Counts(windows))
            {
                _limbs.Gather<T>(_values.AsSpan(0, count));
                survey.Add(_limbs.Low, _limbs.High, _limbs.Nulls);
            }

            _type = survey.Type;
            return;
        }

        IEnumerable<T> values = Counts(windows).SelectMany(count => _values.Take(count));
        _type =
            Kind == FieldKind.String && usesDictionaries && _texts.TryMakeDictionary(values.Cast<string?>())
                ? new DictionaryType(Int32Type.Default, StringType.Default, ordered: false)
            : Kind == FieldKind.Decimal ? DecimalCodec.WideEnoughFor(values.Cast<decimal?>())
            : _codec.TypeOf(values);
    }

    public override int Read(List<BitRun> window)
    {
        (_window, int count, long text) = (window, 0, 0);
        foreach (BitRun range in window)
        {
            // Long strings come a few at a time, so that no more are in memory than a batch takes.
            for (
                long start = range.Start, step = Kind == FieldKind.String ? 4 : range.Length;
                start < range.End;
                step = Math.Min(512, 2 * step)
            )
            {
                int length = (int)Math.Min(step, range.End - start);
                view.CopyTo(start, _values.AsSpan(count, length));
                for (int i = count; Kind == FieldKind.String && i < count + length; i++)
                {
                    if ((text += Texts[i]?.Length ?? 0) > MostText)
                    {
                        return i + 1;
                    }
                }

                (start, count) = (start + length, count + length);
            }
        }

        return count;
    }

    public override IArrowArray Build(int count)
    {
        try
        {
            return Build(0, count);
        }
        catch (Exception exception) when (exception is OverflowException or EncoderFallbackException)
        {
            int index = Enumerable.Range(0, count).First(Fails);
            List<BitRun> rest = [.. _window];
            BatchWriter.Skip(rest, index);
            throw new OverflowException(
                $"The field {name} of element {view.StartPosition + rest[0].Start} does not fit {ArrayWriter<T>.Describe(_type)}. "
                    + (
                        exception is OverflowException
                            ? exception.Message
                            : "It has half of a surrogate pair, which UTF-8 cannot hold."
                    ),
                exception
            );
        }
    }

    private IEnumerable<int> Counts(IEnumerable<List<BitRun>> windows)
    {
        foreach (List<BitRun> window in windows)
        {
            for (int count; window.Count > 0; BatchWriter.Skip(window, count))
            {
                yield return count = Read(window);
            }
        }
    }

    private bool Fails(int index)
    {
        try
        {
            Build(index, 1).Dispose();
            return false;
        }
        catch (Exception exception) when (exception is OverflowException or EncoderFallbackException)
        {
            return true;
        }
    }

    private IArrowArray Build(int start, int count)
    {
        if (!LimbArrays.Covers(Kind))
        {
            return Kind == FieldKind.String
                ? _texts.Build(_type, Texts.AsSpan(start, count))
                : _codec.Write(_type, _values.Skip(start).Take(count))!;
        }

        _limbs.Gather<T>(_values.AsSpan(start, count));
        return _limbs.Build(Kind, _type);
    }
}
