using System.Runtime.CompilerServices;
using Succinct.Graphs;
using Succinct.IO.Internals.Sorting;
using Succinct.Partitioning.Internals.Scoring;

namespace Succinct.Partitioning.Internals.OnePass;

/// <summary>
/// Time-forward processing: each node sends its block to its later neighbours through an external priority queue.
/// </summary>
/// <remarks>Neighbours within the ring need no message. So no message is due soon, and they can be fetched well ahead.</remarks>
internal struct QueuedNeighbors<TMessage>(ExternalQueue<TMessage> queue) : INeighborBlocks
    where TMessage : unmanaged, IMessage<TMessage>
{
    private const long Reach = Assignment.RecentCount;

    private ReadOnlyMemory<TMessage> _chunk;

    /// <summary>The last node whose messages are being fetched. All of them have been sent.</summary>
    private long _bound = -1;
    private bool _isDrained = true;

    public static bool TalliesEarlierOnly => true;

    public readonly void Prepare(NodeBatch batch, int start, int end, Assignment assignment) { }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (long Count, long Weight) Collect(NodeBatch batch, int index, Assignment assignment, ref Tally tally)
    {
        (long node, long count, long total) = (assignment.Count, 0, 0);
        for (int arc = batch.Offsets[index]; arc < batch.Offsets[index + 1]; arc++)
        {
            if ((ulong)(node - 1 - batch.Targets[arc]) < Reach)
            {
                tally.Add(assignment.Recent(batch.Targets[arc]), batch.WeightOfArc(arc));
                (count, total) = (count + 1, total + batch.WeightOfArc(arc));
            }
        }

        do
        {
            ReadOnlySpan<TMessage> messages = _chunk.Span;
            int next = 0;
            for (; next < messages.Length && messages[next].High == (ulong)node; next++)
            {
                tally.Add(messages[next].Block, messages[next].Weight);
                total += messages[next].Weight;
            }

            (_chunk, count) = (_chunk[next..], count + next);
        } while (_chunk.IsEmpty && TryFetch(node));
        return (count, total);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly long Settle(NodeBatch batch, int index, int block, Assignment assignment, Tally tally)
    {
        for (int arc = batch.Offsets[index]; arc < batch.Offsets[index + 1]; arc++)
        {
            if (batch.Targets[arc] > assignment.Count + Reach)
            {
                queue.Add(TMessage.Create(batch.Targets[arc], block, batch.WeightOfArc(arc)));
            }
        }

        return tally.GainOf(block);
    }

    private bool TryFetch(long node)
    {
        if (_isDrained && _bound >= node)
        {
            return false;
        }

        _bound = _isDrained ? node + Reach : _bound;
        _chunk = queue.Take(TMessage.Create(_bound, 0, 0));
        _isDrained = _chunk.IsEmpty;
        return true;
    }
}
