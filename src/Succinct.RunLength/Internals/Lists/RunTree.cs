using System.Diagnostics;
using System.Runtime.CompilerServices;
using Succinct.RunLength.Internals.Numbers;

namespace Succinct.RunLength.Internals.Lists;

/// <summary>Runs whose heads are numbers, in a B-tree with counts. For one thread.</summary>
/// <remarks>
/// Leaves never change. A branch changes in place, unless it is older than the last <see cref="Freeze"/>. Then it is copied first,
/// so nothing that a snapshot reads is ever written to.
/// </remarks>
internal sealed class RunTree
{
    /// <summary>The most new runs of one splice. The leaves of a trimmed tree have up to twice as many.</summary>
    public const int Batch = 512;

    /// <summary>A change encodes its leaf anew. Larger leaves would take less memory, and longer to change.</summary>
    private const int MostRuns = 160;
    private const int LeastRuns = MostRuns / 3;
    private const int MostChildren = 32;
    private const int LeastChildren = MostChildren / 3;

    private long _epoch;

    public RunBranch Root { get; private set; } = new(height: 1, epoch: 0, []);

    /// <summary>The root as it is now, for any thread.</summary>
    public RunBranch Freeze()
    {
        _epoch++;
        return Root;
    }

    /// <summary>Puts other runs in the place of some. Later runs keep their lengths.</summary>
    /// <param name="from">The number of the first to go.</param>
    /// <param name="to">The number after the last. At least one goes, unless there is none.</param>
    /// <param name="ends">Where the new runs end.</param>
    /// <param name="heads">Their heads.</param>
    /// <param name="isTight">Whether to make few large leaves, which are slower to change.</param>
    public void Splice(long from, long to, ReadOnlySpan<long> ends, ReadOnlySpan<long> heads, bool isTight = false)
    {
        Root = Own(Root);
        Splice(Root, from, to, new NewRuns(ends, heads, isTight ? 2 * Batch : MostRuns), origin: 0);
        while (Root.Children.Length > MostChildren)
        {
            Root = new RunBranch(Root.Height + 1, _epoch, Divide(Root));
        }

        while (Root.Height > 1 && Root.Children.Length <= 1)
        {
            Root = Root.Children is [] ? new(height: 1, _epoch, []) : Root.BranchAt(0);
        }

        AssertSound(Root);
    }

    /// <summary>Cuts runs into leaves of even size.</summary>
    private static void Encode(RunBranch parent, int first, int count, Span<long> ends, ReadOnlySpan<long> heads, int mostRuns)
    {
        int leafCount = (ends.Length + mostRuns - 1) / mostRuns;
        Child sole = default;
        Span<Child> leaves = leafCount == 1 ? new Span<Child>(ref sole) : new Child[leafCount];
        long start = 0;
        for (int leaf = 0, run = 0; leaf < leafCount; leaf++)
        {
            int next = ends.Length * (leaf + 1) / leafCount;
            long end = ends[next - 1];
            leaves[leaf] = new Child(
                RunLeaf.Encode(ends[run..next], heads[run..next], start, isTight: mostRuns > MostRuns),
                end,
                next
            );
            start = end;
            run = next;
        }

        parent.Replace(first, count, leaves);
    }

    /// <summary>Most changes keep the length, and stay within one leaf that has room.</summary>
    private static bool TrySpliceLeaf(RunBranch parent, int child, long from, long to, NewRuns runs, long origin)
    {
        long firstRun = parent.FirstRunOf(child);
        long start = parent.StartOf(child);
        (_, long end, long runEnd) = parent.Children[child];
        long count = runEnd - firstRun + runs.Ends.Length - (to - from);
        ulong[]? leaf =
            to <= runEnd && count <= MostRuns
                ? parent
                    .LeafAt(child)
                    .TrySplice((int)(from - firstRun), (int)(to - firstRun), origin + start, runs.Ends, runs.Heads)
                : null;
        if (leaf is not null)
        {
            parent.Replace(child, 1, [new Child(leaf, end - start, count)]);
        }

        return leaf is not null;
    }

    [SkipLocalsInit]
    private static void SpliceLeaves(RunBranch parent, long from, long to, NewRuns runs, long origin)
    {
        bool isEmpty = parent.Children.Length == 0;
        int first = isEmpty ? 0 : parent.ChildWithRun(from);
        int last = isEmpty ? -1 : parent.ChildWithRun(to - 1);
        int before = (int)(from - parent.FirstRunOf(first));
        int after = isEmpty ? 0 : (int)(parent.Children[last].RunEnd - to);
        int middle = before + runs.Ends.Length;
        Span<long> ends = stackalloc long[middle + after];
        Span<long> heads = stackalloc long[middle + after];
        if (before > 0)
        {
            parent.LeafAt(first).CopyEnds(0, start: 0, ends[..before]);
            parent.LeafAt(first).CopyHeads(0, heads[..before]);
        }

        for (int i = 0; i < runs.Ends.Length; i++)
        {
            ends[before + i] = runs.Ends[i] - origin - parent.StartOf(first);
            heads[before + i] = runs.Heads[i];
        }

        if (after > 0)
        {
            RunLeaf leaf = parent.LeafAt(last);
            long oldEnd = 0;
            leaf.CopyEnds(leaf.Count - after - 1, start: 0, new Span<long>(ref oldEnd));
            leaf.CopyEnds(leaf.Count - after, (middle == 0 ? 0 : ends[middle - 1]) - oldEnd, ends.Slice(middle, after));
            leaf.CopyHeads(leaf.Count - after, heads[middle..]);
        }

        Encode(parent, first, last - first + 1, ends, heads, runs.MostRuns);
    }

    private static void MergeLeaves(RunBranch parent, int first)
    {
        RunLeaf left = parent.LeafAt(first);
        RunLeaf right = parent.LeafAt(first + 1);
        using var ends = new Scratch(left.Count + right.Count);
        using var heads = new Scratch(left.Count + right.Count);
        left.CopyEnds(0, start: 0, ends.Span[..left.Count]);
        left.CopyHeads(0, heads.Span[..left.Count]);
        right.CopyEnds(0, ends.Span[left.Count - 1], ends.Span[left.Count..]);
        right.CopyHeads(0, heads.Span[left.Count..]);
        Encode(parent, first, 2, ends.Span, heads.Span, MostRuns);
    }

    private static bool IsTooSmall(RunBranch parent, int child) =>
        parent.Height == 1
            ? parent.Children[child].RunEnd - parent.FirstRunOf(child) < LeastRuns
            : parent.BranchAt(child).Children.Length < LeastChildren;

    /// <summary>Checks all that has changed since the last snapshot. In a large tree it checks only the root.</summary>
    [Conditional("DEBUG")]
    private void AssertSound(RunBranch branch)
    {
        branch.AssertCounts();
        Debug.Assert(branch.Children.Length <= MostChildren, "No branch is too large.");
        for (int child = 0; child < branch.Children.Length; child++)
        {
            Debug.Assert(branch.Children.Length == 1 || !IsTooSmall(branch, child), "Only a node without siblings is small.");
            if (branch.Height > 1 && branch.BranchAt(child).Epoch == _epoch && Root.RunCount < 100_000)
            {
                AssertSound(branch.BranchAt(child));
            }
        }
    }

    private RunBranch Own(RunBranch branch) => branch.Epoch == _epoch ? branch : new(branch.Height, _epoch, [.. branch.Children]);

    /// <summary>Splices within a branch, which starts at an origin. It may leave that branch itself too large or too small.</summary>
    private void Splice(RunBranch branch, long from, long to, NewRuns runs, long origin)
    {
        int first = branch.Children.Length == 0 ? 0 : branch.ChildWithRun(from);
        int count = branch.Children.Length;
        if (branch.Height == 1)
        {
            if (count == 0 || !TrySpliceLeaf(branch, first, from, to, runs, origin))
            {
                SpliceLeaves(branch, from, to, runs, origin);
            }

            Repair(branch, first, first + 1);
            return;
        }

        int last = branch.ChildWithRun(to - 1);
        if (last > first)
        {
            SpliceChild(branch, last, branch.FirstRunOf(last), to, new NewRuns([], [], runs.MostRuns), origin);
            branch.Replace(first + 1, last - first - 1, []);
            to = branch.Children[first].RunEnd;
        }

        SpliceChild(branch, first, from, to, runs, origin);

        // The children after the last one are as they were.
        Repair(branch, first, branch.Children.Length - (count - last - 1));
    }

    private void SpliceChild(RunBranch parent, int child, long from, long to, NewRuns runs, long origin)
    {
        RunBranch own = Own(parent.BranchAt(child));
        long firstRun = parent.FirstRunOf(child);
        Splice(own, from - firstRun, to - firstRun, runs, origin + parent.StartOf(child));
        var sole = new Child(own, own.Length, own.RunCount);
        parent.Replace(child, 1, own.Children.Length is > 0 and <= MostChildren ? new ReadOnlySpan<Child>(in sole) : Divide(own));
    }

    /// <summary>Merges each of some children that is too small with a neighbour.</summary>
    private void Repair(RunBranch parent, int first, int end)
    {
        for (int child = first; child < Math.Min(end, parent.Children.Length) && parent.Children.Length > 1;)
        {
            if (!IsTooSmall(parent, child))
            {
                child++;
                continue;
            }

            child = Math.Min(child, parent.Children.Length - 2);
            if (parent.Height == 1)
            {
                MergeLeaves(parent, child);
                continue;
            }

            // A branch with one child may have left that one too small.
            var merged = new RunBranch(parent.Height - 1, _epoch, [.. parent.BranchAt(child).Children]);
            merged.Replace(merged.Children.Length, 0, parent.BranchAt(child + 1).Children);
            Repair(merged, 0, int.MaxValue);
            parent.Replace(child, 2, Divide(merged));
        }
    }

    /// <summary>Branches of even size with the children of one, and none if it has none.</summary>
    private Child[] Divide(RunBranch branch)
    {
        int count = branch.Children.Length;
        var pieces = new Child[(count + MostChildren - 1) / MostChildren];
        for (int piece = 0; piece < pieces.Length; piece++)
        {
            int end = count * (piece + 1) / pieces.Length;
            var own = new RunBranch(branch.Height, _epoch, branch.Slice(count * piece / pieces.Length, end));
            pieces[piece] = new Child(own, branch.StartOf(end), branch.FirstRunOf(end));
        }

        return pieces;
    }

    private readonly ref struct NewRuns(ReadOnlySpan<long> ends, ReadOnlySpan<long> heads, int mostRuns)
    {
        public ReadOnlySpan<long> Ends { get; } = ends;

        public ReadOnlySpan<long> Heads { get; } = heads;

        /// <summary>The size of a leaf.</summary>
        public int MostRuns => mostRuns;
    }
}
