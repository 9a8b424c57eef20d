using System.Runtime.CompilerServices;
using Succinct.Internals;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Records;
using Succinct.RunLength.Internals.Sources;
using Succinct.RunLength.Internals.Stores;

namespace Succinct.RunLength.Internals.Writing;

/// <summary>
/// Admits elements to a log's tail, one call at a time, and has the tail moved to a file before it outgrows a part. All members
/// need the writer's lock.
/// </summary>
/// <param name="writerLock">That lock.</param>
/// <param name="tail">The tail.</param>
/// <param name="limits">What it may take.</param>
/// <param name="spill">Empties the tail. It may let go of the lock meanwhile.</param>
internal sealed class Admission<T>(WriterLock writerLock, LogTail<T> tail, LogLimits limits, Action spill)
{
    private readonly RunStore<T> _store = tail.Elements.Tail;
    private readonly bool _hasTexts = Array.Exists(limits.Schema.Fields, field => field.Kind == FieldKind.String);

    /// <summary>How many more elements surely fit into the tail.</summary>
    private long _sureElements;

    /// <summary>How many more bytes of strings surely fit.</summary>
    private long _sureText;

    /// <summary>The bytes of the tail's strings, with <see cref="_sureText"/> counted as used. Null until they are counted.</summary>
    private long? _textBytes;

    /// <summary>The thread that is in the middle of a call while the lock is free. Other threads wait for it.</summary>
    private Thread? _appender;
    private bool _isSpilling;

    public void Add(T value, long count)
    {
        AwaitTurn();
        Throw.IfNoRoom(tail.End, count);
        if (count > 0)
        {
            Append(value, count);
        }
    }

    public void AddRange(ReadOnlySpan<T> values)
    {
        AwaitTurn();
        Throw.IfNoRoom(tail.End, values.Length);
        while (!values.IsEmpty)
        {
            int count = _hasTexts ? 0 : (int)Math.Min(values.Length, _sureElements);
            if (count > 0)
            {
                _sureElements -= count;
                _store.AddRange(values[..count]);
                values = values[count..];
            }
            else
            {
                Append(values[0], 1);
                values = values[1..];
            }
        }
    }

    /// <summary>Runs code that may add elements, without the lock. Until it returns, no other thread adds any.</summary>
    public void Together(Action add)
    {
        AwaitTurn();
        KeepingTurn(() => writerLock.Outside(add));
    }

    /// <summary>Waits until no call is half done with a span of elements. It lets go of the lock meanwhile.</summary>
    public void AwaitIdle()
    {
        while (_isSpilling)
        {
            writerLock.Wait();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AwaitTurn()
    {
        writerLock.RequireOpen();
        while (_appender is not null && _appender != Thread.CurrentThread)
        {
            writerLock.Wait();
            writerLock.RequireOpen();
        }
    }

    private void KeepingTurn(Action work)
    {
        Thread? outer = _appender;
        _appender = Thread.CurrentThread;
        try
        {
            work();
        }
        finally
        {
            _appender = outer;
            writerLock.WakeAll();
        }
    }

    private void Append(T value, long count)
    {
        long text = _hasTexts ? _store.TextBytesOf(value) : 0;
        if (_sureElements > 0 && text <= _sureText)
        {
            _sureElements--;
            _sureText -= text;
        }
        else if (tail.Foreign is not null || !_store.Continues(value))
        {
            Prepare(value, text);
        }

        _store.Add(value, count);
    }

    /// <summary>Makes sure that the tail has room for a new run, and works out how many more it surely has room for.</summary>
    private void Prepare(T value, long text)
    {
        // At the start of a part, the element shares no string with one before it.
        long ownText = _hasTexts ? Shape<T>.Instance.CreateStore(LearnedBitVectorOptions.Default, null).TextBytesOf(value) : 0;
        if (ownText + limits.RunBytes > limits.ElementBytes)
        {
            throw new ArgumentException(
                $"The element takes up to {ownText + limits.RunBytes} bytes, and this log allows {limits.ElementBytes}"
                    + (limits.HasCap ? " with its RunLengthLogOptions.MaxBytes." : "."),
                nameof(value)
            );
        }

        long runs = _store.MostRuns;
        long textBytes = (_textBytes - _sureText ?? CountText()) + text;
        if (runs > 0 && (tail.Foreign is not null || runs >= RunBatch.MaxRuns || FreeBytes(runs, textBytes) < 0))
        {
            // A value that is refused must not leave the tail empty, since the next might continue the last run.
            _store.TextBytesOf(value);
            Spill();
            runs = 0;
            textBytes = ownText;
        }

        long freeBytes = Math.Max(0, FreeBytes(runs, textBytes));
        _sureText = _hasTexts ? freeBytes / 2 : 0;
        _sureElements = Math.Min(RunBatch.MaxRuns - runs - 1, (freeBytes - _sureText) / limits.RunBytes);
        _textBytes = textBytes + _sureText;
    }

    private long FreeBytes(long runs, long textBytes) => limits.PartBytes - textBytes - ((runs + 1) * limits.RunBytes);

    private void Spill()
    {
        _isSpilling = true;
        try
        {
            KeepingTurn(() => writerLock.Guard(spill));
        }
        finally
        {
            _isSpilling = false;
        }
    }

    private long CountText() =>
        _store
            .Columns.Zip(limits.Schema.Fields)
            .Sum(column =>
                column.First is RunSource<string?> texts
                    ? new RunLengthView<string?>(texts, 0, _store.End, 0).Runs.Sum(run =>
                        run.Value is null ? 0 : column.Second.SizeOf(run.Value)
                    )
                    : 0
            );
}
