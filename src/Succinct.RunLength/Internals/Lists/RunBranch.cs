using System.Diagnostics;
using System.Runtime.CompilerServices;
using Succinct.Internals;
using Succinct.Internals.Storage;

namespace Succinct.RunLength.Internals.Lists;

/// <summary>A child of a branch, and the elements and the runs up to its end.</summary>
/// <param name="Node">A <see cref="RunBranch"/>, or the words of a <see cref="RunLeaf"/>.</param>
/// <param name="End">The elements, counted from the start of the branch.</param>
/// <param name="RunEnd">The runs, likewise.</param>
internal record struct Child(object Node, long End, long RunEnd);

/// <summary>An inner node of a <see cref="RunTree"/>. Positions and numbers of runs count from its start, and are not checked.</summary>
/// <param name="height">1 if its children are leaves.</param>
/// <param name="epoch">The tree changes it in place only while it has this epoch.</param>
/// <param name="children">Its children.</param>
internal sealed class RunBranch(int height, long epoch, Child[] children)
{
    public int Height => height;

    public long Epoch => epoch;

    public Child[] Children { get; private set; } = children;

    public long Length => StartOf(Children.Length);

    public long RunCount => FirstRunOf(Children.Length);

    public long SizeInBytes =>
        Footprint.ObjectHeader
        + 24
        + Footprint.Of(Children)
        + Children.Sum(child => child.Node is RunBranch branch ? branch.SizeInBytes : Footprint.Of((ulong[])child.Node));

    public long StartOf(int child) => child == 0 ? 0 : Children[child - 1].End;

    public long FirstRunOf(int child) => child == 0 ? 0 : Children[child - 1].RunEnd;

    public RunBranch BranchAt(int child) => Unsafe.As<RunBranch>(Children[child].Node);

    public RunLeaf LeafAt(int child) => new(Unsafe.As<ulong[]>(Children[child].Node));

    /// <summary>The number, the end and the head of the run that holds a position.</summary>
    public (long Run, long End, long Head) Find(long position)
    {
        long start = 0;
        long run = 0;
        for (RunBranch branch = this; ;)
        {
            int child = branch.Search(position - start, byRuns: false);
            start += branch.StartOf(child);
            run += branch.FirstRunOf(child);
            if (branch.Height == 1)
            {
                RunLeaf leaf = branch.LeafAt(child);
                int own = leaf.Find(position - start, out long end);
                return (run + own, start + end, leaf.HeadAt(own));
            }

            branch = branch.BranchAt(child);
        }
    }

    /// <summary>The leaf that holds a run, where that leaf starts, and the run's number in it.</summary>
    public (RunLeaf Leaf, long Start, int Run) FindRun(long run)
    {
        long start = 0;
        for (RunBranch branch = this; ;)
        {
            int child = branch.ChildWithRun(run);
            start += branch.StartOf(child);
            run -= branch.FirstRunOf(child);
            if (branch.Height == 1)
            {
                return (branch.LeafAt(child), start, (int)run);
            }

            branch = branch.BranchAt(child);
        }
    }

    public int ChildWithRun(long run) => Search(run, byRuns: true);

    /// <summary>Puts other children, whose ends count from their own start, in the place of some.</summary>
    public void Replace(int first, int count, ReadOnlySpan<Child> others)
    {
        long start = StartOf(first);
        long firstRun = FirstRunOf(first);
        long growth = start + (others.IsEmpty ? 0 : others[^1].End) - StartOf(first + count);
        long runGrowth = firstRun + (others.IsEmpty ? 0 : others[^1].RunEnd) - FirstRunOf(first + count);
        if (others.Length != count)
        {
            Children = [.. Children.AsSpan(0, first), .. others, .. Children.AsSpan(first + count)];
        }

        for (int i = 0; i < others.Length; i++)
        {
            Children[first + i] = new Child(others[i].Node, start + others[i].End, firstRun + others[i].RunEnd);
        }

        foreach (ref Child later in Children.AsSpan(first + others.Length))
        {
            later.End += growth;
            later.RunEnd += runGrowth;
        }
    }

    /// <summary>Some children, with ends that count from the start of the first.</summary>
    public Child[] Slice(int first, int end) =>
        Array.ConvertAll(Children[first..end], child => new Child(
            child.Node,
            child.End - StartOf(first),
            child.RunEnd - FirstRunOf(first)
        ));

    [Conditional("DEBUG")]
    public void AssertCounts()
    {
        for (int child = 0; child < Children.Length; child++)
        {
            long length = Children[child].End - StartOf(child);
            long runs = Children[child].RunEnd - FirstRunOf(child);
            Debug.Assert(
                height == 1
                    ? LeafAt(child).Count == runs && LeafAt(child).Find(length - 1, out long end) == runs - 1 && end == length
                    : (BranchAt(child).Height, BranchAt(child).Length, BranchAt(child).RunCount) == (height - 1, length, runs),
                "A child has the elements and the runs that its parent counts."
            );
        }
    }

    /// <summary>The first child that ends after a position or a run.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Search(long sought, bool byRuns)
    {
        Child[] own = Children;
        int low = 0;
        for (int size = own.Length; size > 1; size -= size >> 1)
        {
            ref Child last = ref Bits.At(own, low + (size >> 1) - 1);
            low += (size >> 1) & (int)Bits.AtMost(byRuns ? last.RunEnd : last.End, sought);
        }

        return low;
    }
}
