using System.Runtime.CompilerServices;
using Succinct.Internals;
using Succinct.Internals.Files;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Parts;
using Succinct.RunLength.Internals.Records;

namespace Succinct.RunLength.Internals.Log;

/// <summary>The one writer of a log: its state, and the appends. Thread-safe.</summary>
/// <remarks>
/// One monitor guards all. A flush leaves it while it waits for the disk, so appends go on. They write full parts themselves, and
/// wait only where a cap makes them remove old files first.
/// </remarks>
internal sealed partial class LogWriter<T> : IDisposable
{
    private readonly object _gate = new();
    private readonly IFolder _folder;
    private readonly LogLimits _limits;
    private readonly LogElements<T> _elements = new(Shape<T>.Instance);
    private readonly PartEncoder _encoder = new(Shape<T>.Instance.Schema);
    private readonly RetiredFiles _retired = new();
    private readonly WeakReference<RunLengthView<T>?> _snapshot = new(null);
    private readonly bool _hasTexts = Array.Exists(Shape<T>.Instance.Schema.Fields, field => field.Kind == FieldKind.String);
    private long _start;

    /// <summary>How many more elements, and how many more bytes of strings, surely fit into the tail.</summary>
    private long _sureElements,
        _sureText;

    /// <summary>The bytes of the tail's strings, with all of <see cref="_sureText"/> counted as used.</summary>
    private long _textBytes;

    /// <summary>The tail as it was found, if it has other fields than today's type. It becomes a part as it is.</summary>
    private EncodedPart? _foreignTail;

    /// <summary>Whether an append has left the monitor to make room. Others wait, so that its elements stay together.</summary>
    private bool _isMakingRoom;
    private Exception? _failure;
    private bool _isDisposed;

    public long Start => Volatile.Read(ref _start);

    public long Length
    {
        get
        {
            lock (_gate)
            {
                return _elements.End - _start;
            }
        }
    }

    private static Schema Schema => Shape<T>.Instance.Schema;

    public void Add(T value, long count)
    {
        lock (_gate)
        {
            AwaitTurn();
            Throw.IfNoRoom(_elements.End, count);
            if (count > 0)
            {
                Append(value, count);
            }
        }
    }

    public void AddRange(ReadOnlySpan<T> values)
    {
        lock (_gate)
        {
            AwaitTurn();
            Throw.IfNoRoom(_elements.End, values.Length);
            for (int count; !values.IsEmpty; values = values[count..])
            {
                count = _hasTexts ? 0 : (int)Math.Min(values.Length, _sureElements);
                _sureElements -= count;
                _elements.Tail.AddRange(values[..count]);
                if (count == 0)
                {
                    Append(values[count++], 1);
                }
            }
        }
    }

    public void RemoveFirst(long count)
    {
        lock (_gate)
        {
            RequireSound();
            Throw.IfAbove(count, _elements.End - _start);
            Volatile.Write(ref _start, _start + count);
        }
    }

    public RunLengthView<T> Snapshot()
    {
        lock (_gate)
        {
            RequireSound();
            if (
                !_snapshot.TryGetTarget(out RunLengthView<T>? view)
                || (view.Start, view.Length) != (_start, _elements.End - _start)
            )
            {
                _snapshot.SetTarget(view = _elements.View(_files, _parts.Entries, _start, _elements.End, out StoredParts parts));
                _retired.Watch(parts, _start, _limits.HasCap ? 0 : parts.End);
            }

            return view;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AwaitTurn()
    {
        while (_isMakingRoom)
        {
            Monitor.Wait(_gate);
        }

        RequireSound();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void RequireSound()
    {
        if (_isDisposed || _failure is not null)
        {
            throw Refusal();
        }
    }

    private Exception Refusal() =>
        _isDisposed
            ? new ObjectDisposedException(typeof(RunLengthLog<T>).FullName)
            : new IOException(
                $"The log in '{_folder.Path}' could not be written, and has to be opened again. {_failure!.Message}",
                _failure
            );

    private void Append(T value, long count)
    {
        long text = _hasTexts ? _elements.Tail.TextBytesOf(value) : 0;
        if (_sureElements > 0 && text <= _sureText)
        {
            (_sureElements, _sureText) = (_sureElements - 1, _sureText - text);
        }
        else if (_foreignTail is not null || !_elements.Tail.Continues(value))
        {
            Prepare(value, text);
        }

        _elements.Tail.Add(value, count);
    }

    /// <summary>Makes sure that the tail has room for a new run, and works out how many more it surely has room for.</summary>
    private void Prepare(T value, long text)
    {
        (_textBytes, _sureText, _sureElements) = (_textBytes - _sureText, 0, 0);
        long whole = _hasTexts ? Shape<T>.Instance.CreateStore(LearnedBitVectorOptions.Default, null).TextBytesOf(value) : 0;
        if (whole + _limits.RunBytes > _limits.ElementBytes)
        {
            throw new ArgumentException(
                $"The element takes up to {whole + _limits.RunBytes} bytes, and this log allows {_limits.ElementBytes}"
                    + (_limits.HasCap ? " with its RunLengthLogOptions.MaxBytes." : "."),
                nameof(value)
            );
        }

        long runs = _elements.Tail.MostRuns;
        if (runs > 0 && (_foreignTail is not null || runs >= RunBatch.MaxRuns || FreeBytes(runs) < 0))
        {
            // A value that is refused must not leave the tail empty, since the next might continue the last run.
            _elements.Tail.TextBytesOf(value);
            Guard(Spill);
            (runs, text) = (0, whole);
        }

        _sureText = Math.Max(0, FreeBytes(runs) / 2);
        _sureElements = Math.Min(RunBatch.MaxRuns - runs - 1, _sureText / _limits.RunBytes * (_hasTexts ? 1 : 2));
        _textBytes += text + _sureText;

        long FreeBytes(long runCount) => _limits.PartBytes - _textBytes - text - ((runCount + 1) * _limits.RunBytes);
    }

    /// <summary>Moves the tail into the files.</summary>
    private void Spill()
    {
        EncodedPart part = _foreignTail ?? EncodeTail(_elements.TailStart, hasStatistics: true)!;
        long endRun = _elements.TailRun < 0 ? -1 : _elements.TailRun + _elements.Tail.RunCount;
        if (_limits.HasCap)
        {
            MakeRoom(_parts.GrowthFor(part));
        }

        // A flush in between may have moved a foreign tail.
        if (_elements.TailStart == part.Start)
        {
            MoveTail(part with { FirstRun = _elements.TailRun }, endRun);
        }
    }

    private void MoveTail(EncodedPart part, long endRun)
    {
        _parts.Append(part, endRun);
        _elements.StartTail(part.End, endRun);
        (_foreignTail, _textBytes, _sureText, _sureElements) = (null, 0, 0, 0);
    }

    /// <summary>The tail's elements from a position on, or null if there are none.</summary>
    private EncodedPart? EncodeTail(long position, bool hasStatistics)
    {
        if (position == _elements.End)
        {
            return null;
        }

        EncodedPart part = _encoder.Encode(
            _elements.Tail.Fields,
            position - _elements.TailStart,
            _elements.Tail.End,
            position,
            long.MaxValue,
            hasStatistics
        );
        return part.End == _elements.End
            ? part.Detach()
            : throw new InvalidDataException($"The journal in '{_folder.Path}' holds more runs than a part.");
    }

    /// <summary>What is on the disk after a failed write is not known, so no later one may build on it.</summary>
    private void Guard(Action write)
    {
        try
        {
            write();
        }
        catch (Exception exception)
        {
            _failure ??= exception;
            if (exception is IOException or UnauthorizedAccessException)
            {
                throw Refusal();
            }

            throw;
        }
    }
}
