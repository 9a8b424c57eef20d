using System.Runtime.CompilerServices;
using Succinct.Internals;
using Succinct.Internals.Storage;
using Succinct.RunLength.Internals.Numbers;

namespace Succinct.RunLength.Internals.Lists;

/// <summary>The runs and the values of a list. Equal neighbours always join. Positions are not checked. For one thread.</summary>
internal sealed class ListStore<T>
{
    private readonly RunTree _tree = new();
    private readonly ListValues<T> _values = new();

    public long Length => _tree.Root.Length;

    public long RunCount => _tree.Root.RunCount;

    public long SizeInBytes => (2 * (Footprint.ObjectHeader + 16)) + _tree.Root.SizeInBytes + _values.SizeInBytes;

    /// <summary>Whether most of the stored values are no longer the head of any run.</summary>
    public bool IsWasteful => _values.Store.End > (2 * RunCount) + 8;

    public T this[long position] => ListHeads<T>.ValueOf(_values.Store, _tree.Root.Find(position).Head);

    /// <summary>The elements until the next change.</summary>
    public ListSource<T> Source() => new(_tree.Root, _values.Store);

    /// <summary>The elements as they are now, for any thread.</summary>
    public ListSource<T> Snapshot() => new(_tree.Freeze(), _values.Store.Snapshot());

    /// <summary>Puts so many copies of a value in the place of a range.</summary>
    public void Replace(long start, long end, T value, long count)
    {
        if (count > 0)
        {
            long head = _values.HeadOf(value);
            long newEnd = start + count;
            Replace(start, end, new ReadOnlySpan<long>(in newEnd), new ReadOnlySpan<long>(in head), isTight: false);
        }
        else if (start < end)
        {
            Replace(start, end, [], [], isTight: false);
        }
    }

    /// <summary>Appends runs, whose starts do not matter. If their sequence throws, those before stay.</summary>
    /// <param name="runs">The runs.</param>
    /// <param name="isTight">Whether to make few large leaves, which are slower to change.</param>
    public void Append(IEnumerable<Run<T>> runs, bool isTight)
    {
        using var ends = new PooledArray<long>();
        using var heads = new PooledArray<long>();
        int count = 0;
        long length = Length;
        try
        {
            foreach (Run<T> run in runs)
            {
                Throw.IfNoRoom(length, run.Length);
                long head = _values.HeadOf(run.Value);
                if (count == 0 || !_values.AreSame(heads.Take(count)[^1], head))
                {
                    if (count == RunTree.Batch)
                    {
                        Flush();
                    }

                    heads.Take(++count)[^1] = head;
                }

                ends.Take(count)[^1] = length += run.Length;
            }
        }
        finally
        {
            Flush();
        }

        void Flush()
        {
            if (count > 0)
            {
                Replace(Length, Length, ends.Take(count), heads.Take(count), isTight);
                count = 0;
            }
        }
    }

    public void TrimExcess() => _values.TrimExcess();

    /// <summary>Puts runs whose neighbours differ in the place of a range. The runs on both sides are cut, or joined with them.</summary>
    [SkipLocalsInit]
    private void Replace(long start, long end, ReadOnlySpan<long> newEnds, ReadOnlySpan<long> newHeads, bool isTight)
    {
        Span<long> ends = stackalloc long[newEnds.Length + 2];
        Span<long> heads = stackalloc long[newEnds.Length + 2];
        RunBranch root = _tree.Root;
        long from = 0;
        long to = root.RunCount;
        int count = 0;
        (long Run, long End, long Head) found = default;
        if (start > 0)
        {
            found = root.Find(start - 1);
            from = found.Run;
            ends[0] = start;
            heads[count++] = found.Head;
        }

        if (!newEnds.IsEmpty)
        {
            count -= count > 0 && _values.AreSame(heads[0], newHeads[0]) ? 1 : 0;
            newEnds.CopyTo(ends[count..]);
            newHeads.CopyTo(heads[count..]);
            count += newEnds.Length;
        }

        if (end < root.Length)
        {
            found = end < found.End ? found : root.Find(end);
            to = found.Run + 1;
            long lastEnd = (count == 0 ? 0 : ends[count - 1]) + (found.End - end);
            count -= count > 0 && _values.AreSame(heads[count - 1], found.Head) ? 1 : 0;
            ends[count] = lastEnd;
            heads[count++] = found.Head;
        }

        _tree.Splice(from, to, ends[..count], heads[..count], isTight);
    }
}
