using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Succinct.RunLength.Internals.Numbers;

namespace Succinct.RunLength.Internals.Fields;

/// <summary>The heads of some consecutive runs of a batch, to read. Queries see batches only through this.</summary>
internal readonly struct RunSlice(RunBatch batch, int first, int count)
{
    public int Count => count;

    public ReadOnlySpan<long> Low => batch.Low.Slice(first, count);

    public ReadOnlySpan<long> High => batch.LimbCount > 1 ? batch.High.Slice(first, count) : default;

    /// <summary>1 for each null and else 0. It is empty if there is no null.</summary>
    public ReadOnlySpan<byte> Nulls => batch.HasNulls ? batch.Nulls.Slice(first, count) : default;

    /// <summary>The strings that the first limbs are the codes of.</summary>
    public TextTable Texts => batch.Texts;

    public RunSlice Slice(int start, int length) => new(batch, first + start, length);

    public T HeadAt<T>(int run)
    {
        if (AreLimbs<T>())
        {
            return Unsafe.As<long, T>(ref Unsafe.AsRef(in Low[run]));
        }

        T head = default!;
        Slice(run, 1).CopyTo(new Span<T>(ref head));
        return head;
    }

    /// <summary>Copies the heads. If <typeparamref name="T"/> is their type without its null, nulls become zeros.</summary>
    public void CopyTo<T>(Span<T> heads)
    {
        if (FieldCodec<T>.Kind != FieldKind.Bytes)
        {
            FieldCodec<T>.Join(batch, first, heads[..count]);
            return;
        }

        ReadOnlySpan<long> indices = Low;
        for (int run = 0; run < indices.Length; run++)
        {
            heads[run] =
                batch.Objects is T[] own ? own[indices[run]]
                : batch.Objects!.GetValue(indices[run]) is T boxed ? boxed
                : default!;
        }
    }

    /// <summary>The heads, in place if each is its one limb, and else in an array that is made or enlarged for them.</summary>
    public ReadOnlySpan<T> Heads<T>(ref T[] room)
    {
        if (AreLimbs<T>())
        {
            return MemoryMarshal.CreateReadOnlySpan(ref Unsafe.As<long, T>(ref MemoryMarshal.GetReference(Low)), count);
        }

        if (room.Length < count)
        {
            room = new T[Math.Max(count, 2 * room.Length)];
        }

        CopyTo<T>(room);
        return room.AsSpan(0, count);
    }

    /// <summary>Fills another batch with the heads of the given runs, which share this one's strings.</summary>
    public RunSlice Gather(ReadOnlySpan<int> runs, RunBatch target)
    {
        Prepare(target, runs.Length);
        Gather(Low, runs, target.Low);
        if (batch.LimbCount > 1)
        {
            Gather(High, runs, target.High);
        }

        if (batch.HasNulls)
        {
            Gather(Nulls, runs, target.Nulls);
        }

        return new RunSlice(target, 0, runs.Length);
    }

    /// <summary>Fills another batch with a head for each element.</summary>
    /// <param name="length">The elements.</param>
    /// <param name="starts">A bit for each, set where a run starts, and a spare word.</param>
    /// <param name="target">The other batch, which shares this one's strings.</param>
    public RunSlice Spread(int length, Span<ulong> starts, RunBatch target)
    {
        Prepare(target, length + HeadSpreader.Slack);
        Spread(Low, length, starts, target.Low);
        if (batch.LimbCount > 1)
        {
            Spread(High, length, starts, target.High);
        }

        if (batch.HasNulls)
        {
            Spread(Nulls, length, starts, target.Nulls);
        }

        return new RunSlice(target, 0, length);
    }

    /// <summary>Fills a batch, which may be this one, with those heads of one limb that have a one. None is null.</summary>
    public RunSlice Pick(ReadOnlySpan<ulong> words, int pickedCount, RunBatch target)
    {
        ReadOnlySpan<long> limbs = Low;
        Prepare(target, count + HeadSpreader.Slack);
        Bitmaps.Pick(limbs, words, target.Low);
        return new RunSlice(target, 0, pickedCount);
    }

    private static bool AreLimbs<T>() => Unsafe.SizeOf<T>() == sizeof(long) && FieldCodec<T>.Kind.Size() == sizeof(long);

    private static void Spread<TItem>(ReadOnlySpan<TItem> heads, int length, Span<ulong> starts, Span<TItem> target)
    {
        heads.CopyTo(target[(length - heads.Length)..]);
        HeadSpreader.Spread(target, length, heads.Length, starts);
    }

    private static void Gather<TItem>(ReadOnlySpan<TItem> items, ReadOnlySpan<int> runs, Span<TItem> target)
    {
        target = target[..runs.Length];
        for (int row = 0; row < runs.Length; row++)
        {
            target[row] = items[runs[row]];
        }
    }

    private void Prepare(RunBatch target, int length)
    {
        target.Reset(0, length, length, batch.LimbCount);
        target.HasNulls = batch.HasNulls;
        target.Texts = batch.Texts;
        target.Objects = batch.Objects;
    }
}
