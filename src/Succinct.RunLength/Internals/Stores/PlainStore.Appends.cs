using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using Succinct.Internals.Storage;
using Succinct.RunLength.Internals.Fields;

namespace Succinct.RunLength.Internals.Stores;

internal sealed partial class PlainStore<T>
{
    /// <summary>The elements whose run starts are found at once.</summary>
    private const int ScanLength = 1 << 14;

    /// <summary>Appends an element if it joins the last run of a lossless store.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryRepeat(T value)
    {
        // One comparison excludes both an empty store and a full one.
        long end = End;
        if (comparer is null && Element<T>.AreIdentical(value, _last) && end + 1 > 1)
        {
            End = end + 1;
            return true;
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public override bool Continues(T value) =>
        End > 0 && (comparer is null ? Element<T>.AreIdentical(value, _last) : comparer.Equals(_last, value));

    public override void Add(T value, long count)
    {
        if (!Continues(value))
        {
            StartRun(value);
        }

        End += count;
    }

    /// <summary>Starts a run at the end. The caller adds its elements.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void StartRun(T head)
    {
        _heads.Add(head);
        _starts.AppendOneUnchecked(End);
        _last = head;
    }

    public override long TextBytesOf(T value) => value is string text && !Continues(value) ? TextTable.SizeOf(text) : 0;

    public override void PostponeEncoding() => _heads.PostponeEncoding();

    public override void AddRange(ReadOnlySpan<T> values)
    {
        if (
            Element<T>.IsInteger
            && !Element<T>.HasPadding
            && Vector.IsHardwareAccelerated
            && comparer is null
            && values.Length > 64
        )
        {
            Add(values[0], 1);
            values = values[(1 + AddBlocks(values))..];
        }

        foreach (T value in values)
        {
            if (!TryRepeat(value))
            {
                Add(value, 1);
            }
        }
    }

    public override void AddRuns(Span<T> heads, Span<long> ends)
    {
        (int last, T previous) = (0, heads[0]);
        ends = ends[..heads.Length];
        for (int i = 1; i < heads.Length; i++)
        {
            T head = heads[i];
            last += Unsafe.BitCast<bool, byte>(!Element<T>.AreIdentical(head, previous));
            (heads[last], ends[last], previous) = (head, ends[i], head);
        }

        AddDifferent(heads[..(last + 1)], ends[..(last + 1)], joins: true);
    }

    public override void Append(Func<int, RunBatch> fieldAt, bool joins) => Append(fieldAt(0), joins);

    /// <remarks>It changes the batch.</remarks>
    public void Append(RunBatch batch, bool joins)
    {
        T[] heads = ArrayPool<T>.Shared.Rent(batch.Count);
        FieldCodec<T>.Join(batch, 0, heads.AsSpan(0, batch.Count));
        batch.MoveTo(End);
        AddDifferent(heads.AsSpan(0, batch.Count), batch.FilledEnds(), joins);
        ArrayPool<T>.Shared.Return(heads, clearArray: RuntimeHelpers.IsReferenceOrContainsReferences<T>());
    }

    private void AddDifferent(ReadOnlySpan<T> heads, ReadOnlySpan<long> ends, bool joins)
    {
        bool isJoined = joins && End > 0 && Element<T>.AreIdentical(heads[0], _last);
        _heads.AddRange(isJoined ? heads[1..] : heads);
        _starts.AppendRunStarts(isJoined ? -1 : End, ends[..^1]);
        (_last, End) = (heads[^1], ends[^1]);
    }

    /// <summary>
    /// Appends blocks of 64 elements from the second on, which it compares a vector at a time. Returns how many elements.
    /// </summary>
    [SkipLocalsInit]
    private int AddBlocks(ReadOnlySpan<T> values)
    {
        int total = (values.Length - 1) & -64;
        Span<ulong> words = stackalloc ulong[ScanLength / 64];
        T[] heads = ArrayPool<T>.Shared.Rent(Math.Min(total, ScanLength + PackedPage.Capacity) + RunDetector.Slack);
        int count = 0;
        for (int done = 0, length; done < total; done += length)
        {
            length = Math.Min(total - done, ScanLength);
            count += RunDetector.FindRuns(values.Slice(done, length + 1), words, heads.AsSpan(count));
            _starts.AppendRunStarts(End, words[..(length / 64)]);
            End += length;

            // Heads wait until they end a page, which is then encoded without being packed first.
            int ready = done + length == total ? count : Math.Max(0, count - (int)(_starts.OneCount % PackedPage.Capacity));
            _heads.AddRange(heads.AsSpan(0, ready));
            heads.AsSpan(ready..count).CopyTo(heads);
            count -= ready;
        }

        ArrayPool<T>.Shared.Return(heads);
        _last = values[total];
        return total;
    }
}
