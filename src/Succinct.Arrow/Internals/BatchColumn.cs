using System.Text;
using Apache.Arrow;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Nested;
using Field = Apache.Arrow.Field;

namespace Succinct.RunLength.Internals;

/// <summary>Makes the arrays of one column, batch after batch.</summary>
/// <param name="startPosition">The position of the first element, for errors.</param>
internal abstract class BatchColumn(long startPosition)
{
    /// <summary>A batch ends once one column's strings have so many chars.</summary>
    protected const int MostText = 1 << 22;

    private List<BitRun> _window = [];

    /// <summary>It is known once the type has been chosen.</summary>
    public abstract Field Field { get; }

    public static BatchColumn Of<T>(string name, RunLengthView<T> view) =>
        view.Source is NestedSource<T> { ByContent: not null } nested
            ? new NestedColumn<T>(name, view, nested.Type)
            : new PlainColumn<T>(name, view);

    /// <summary>Finds the type that holds all of some rows exactly.</summary>
    public abstract void ChooseType(IEnumerable<List<BitRun>> windows, ColumnRules rules);

    /// <summary>Reads the first rows of a window, and returns how many: all, unless they are long.</summary>
    public int Read(List<BitRun> window) => ReadRows(_window = window);

    /// <summary>An array of the first so many rows that were read.</summary>
    public IArrowArray Build(int count)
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
                $"The field {Field.Name} of element {startPosition + rest[0].Start} does not fit "
                    + $"{ArrayWriter<int>.Describe(Field.DataType)}. "
                    + (
                        exception is OverflowException
                            ? exception.Message
                            : "It has half of a surrogate pair, which UTF-8 cannot hold."
                    ),
                exception
            );
        }
    }

    protected abstract int ReadRows(List<BitRun> window);

    protected abstract IArrowArray Build(int start, int count);

    /// <summary>Reads all rows, and gives the count of each batch while it is the one that was read.</summary>
    protected IEnumerable<int> Counts(IEnumerable<List<BitRun>> windows)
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
}

/// <summary>A column of numbers, times or strings.</summary>
internal sealed class PlainColumn<T>(string name, RunLengthView<T> view) : BatchColumn(view.StartPosition)
{
    private static readonly bool IsText = FieldCodec<T>.Kind == FieldKind.String;

    private readonly ArrayMaker<T> _maker = new();
    private readonly T[] _values = new T[(int)Math.Min(BatchWriter.MostRows, view.Length)];

    public override Field Field => _maker.FieldOf(name, isNullable: default(T) is null);

    public override void ChooseType(IEnumerable<List<BitRun>> windows, ColumnRules rules) =>
        _maker.ChooseType(Counts(windows).Select(count => new ArraySegment<T>(_values, 0, count)), rules with { Field = name });

    protected override int ReadRows(List<BitRun> window)
    {
        int count = 0;
        long text = 0;
        foreach (BitRun range in window)
        {
            // Long strings come a few at a time, so that no more are in memory than a batch takes.
            for (long start = range.Start, step = IsText ? 4 : range.Length; start < range.End; step = Math.Min(512, 2 * step))
            {
                int length = (int)Math.Min(step, range.End - start);
                view.CopyTo(start, _values.AsSpan(count, length));
                for (int i = count; IsText && i < count + length; i++)
                {
                    if ((text += (_values[i] as string)?.Length ?? 0) > MostText)
                    {
                        return i + 1;
                    }
                }

                start += length;
                count += length;
            }
        }

        return count;
    }

    protected override IArrowArray Build(int start, int count) => _maker.Build(new ArraySegment<T>(_values, start, count));
}
