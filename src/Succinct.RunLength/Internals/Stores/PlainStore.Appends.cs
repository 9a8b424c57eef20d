using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using Succinct.Internals;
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

        _starts.AppendRunStarts(AddHeads(heads[..(last + 1)], joins: true) ? -1 : End, ends[..last]);
        End = ends[last];
    }

    public override void Append(Func<int, RunBatch> fieldAt, bool joins) => Append(fieldAt(0), joins);

    /// <remarks>It changes the batch.</remarks>
    public void Append(RunBatch batch, bool joins)
    {
        if (FieldCodec<T>.TryViewHeads(batch, out Span<T> heads))
        {
            Append(heads, batch, joins);
            return;
        }

        T[] buffer = ArrayPool<T>.Shared.Rent(batch.Count);
        FieldCodec<T>.Join(batch, 0, buffer.AsSpan(0, batch.Count));
        Append(buffer.AsSpan(0, batch.Count), batch, joins);
        ArrayPool<T>.Shared.Return(buffer, clearArray: RuntimeHelpers.IsReferenceOrContainsReferences<T>());
    }

    [SkipLocalsInit]
    private void Append(ReadOnlySpan<T> heads, RunBatch batch, bool joins)
    {
        long length = batch.End - batch.Start;
        bool isJoined = AddHeads(heads, joins);
        if (batch.IsDense)
        {
            _starts.AppendProgression(End + (isJoined ? 1 : 0), step: 1, length - (isJoined ? 1 : 0));
        }
        else if (batch.Bitmap is StartBitmap bitmap)
        {
            Span<ulong> words = stackalloc ulong[Bits.Words(length)];
            bitmap.CopyWords(0, words);
            words[0] ^= isJoined ? 1UL : 0;
            words[^1] &= ulong.MaxValue >> (int)-length;
            _starts.AppendRunStarts(End, words);
        }
        else
        {
            batch.MoveTo(End);
            _starts.AppendRunStarts(isJoined ? -1 : End, batch.Ends[..^1]);
        }

        End += length;
    }

    /// <summary>Appends heads that differ from their neighbours, and returns whether the first joined the last run.</summary>
    private bool AddHeads(ReadOnlySpan<T> heads, bool joins)
    {
        bool isJoined = joins && End > 0 && Element<T>.AreIdentical(heads[0], _last);
        _heads.AddRange(isJoined ? heads[1..] : heads);
        _last = heads[^1];
        return isJoined;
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
