using System.Runtime.CompilerServices;
using Succinct.RunLength.Internals.Records;
using Succinct.RunLength.Internals.Sources;

namespace Succinct.RunLength.Internals.Lists;

/// <summary>The elements of a list, or one stored field of its records.</summary>
/// <param name="root">The runs.</param>
/// <param name="stored">The values that their heads stand for.</param>
/// <param name="isField">Whether those are one field of the values, so that neighbouring runs may be equal.</param>
internal sealed class ListSource<T>(RunBranch root, RunSource<T> stored, bool isField = false)
    : RunSource<T>,
        ISourceVisitor<RunSource>
{
    private readonly Runs _runs = new(root, stored);

    public override bool HasWholeRuns => !isField;

    public override LearnedBitVectorOptions Options => LearnedBitVectorOptions.Default;

    public override RunSource[] Fields => Records?.Fields ?? base.Fields;

    public override RunSource[] Columns => Records?.Columns ?? base.Columns;

    private RecordSource<T>? Records =>
        field ??= Shape<T>.Instance is RecordShape<T> shape
            ? new(shape.Mapping, Array.ConvertAll(stored.Columns, column => column.Accept(this)), Options, comparer: null)
            : null;

    public RunSource Visit<TField>(RunSource<TField> source) => new ListSource<TField>(root, source, isField: true);

    public override T ValueAt(long position) => ListHeads<T>.ValueOf(stored, root.Find(position).Head);

    public override bool AreIdentical(T a, T b) => stored.AreIdentical(a, b);

    public override void CopyTo(long position, Span<T> destination)
    {
        // Each element of a record with objects in it has to be a new one.
        if (RuntimeHelpers.IsReferenceOrContainsReferences<T>() && Records is RecordSource<T> records)
        {
            records.CopyTo(position, destination);
        }
        else
        {
            RunExpansion.CopyTo(_runs, position, destination);
        }
    }

    public override int ReadPieces(long position, long end, Span<T> heads, Span<long> ends)
    {
        int count = NumberedRuns<T, Runs>.ReadPieces(_runs, position, end, heads, ends);
        if (!isField)
        {
            return count;
        }

        int last = 0;
        for (int run = 1; run < count; run++)
        {
            last += AreIdentical(heads[run], heads[last]) ? 0 : 1;
            heads[last] = heads[run];
            ends[last] = ends[run];
        }

        return last + 1;
    }

    public override (long Start, long End) BoundsAt(long position) => NumberedRuns<T, Runs>.BoundsAt(_runs, position, first: 0);

    public override long CountRuns(long start, long end) =>
        isField ? base.CountRuns(start, end) : _runs.RunAt(end - 1) - _runs.RunAt(start) + 1;

    public override long PartitionPoint<TState>(long start, long end, TState state, Func<T, TState, bool> passes) =>
        NumberedRuns<T, Runs>.PartitionPoint(_runs, start, end, state, passes);

    private readonly struct Runs(RunBranch root, RunSource<T> stored) : IRuns<T>
    {
        public long RunAt(long position) => root.Find(position).Run;

        public int CopyEnds(long run, Span<long> ends)
        {
            (RunLeaf leaf, long start, int own) = root.FindRun(run);
            int count = Math.Min(ends.Length, leaf.Count - own);
            leaf.CopyEnds(own, start, ends[..count]);
            return count;
        }

        [SkipLocalsInit]
        public void CopyHeads(long run, Span<T> heads)
        {
            Span<long> numbers = stackalloc long[256];
            for (int count; !heads.IsEmpty; heads = heads[count..], run += count)
            {
                (RunLeaf leaf, _, int own) = root.FindRun(run);
                count = Math.Min(Math.Min(heads.Length, numbers.Length), leaf.Count - own);
                leaf.CopyHeads(own, numbers[..count]);
                for (int i = 0; i < count; i++)
                {
                    heads[i] = ListHeads<T>.ValueOf(stored, numbers[i]);
                }
            }
        }

        public T HeadAt(long run)
        {
            (RunLeaf leaf, _, int own) = root.FindRun(run);
            return ListHeads<T>.ValueOf(stored, leaf.HeadAt(own));
        }

        public bool TryCopyStarts(long run, long position, int length, Span<ulong> words) => false;
    }
}
