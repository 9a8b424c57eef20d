using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using System.Text;
using Succinct.Internals;
using Succinct.Internals.Serialization;

namespace Succinct.Graphs.Internals;

/// <summary>Checks adjacency lists in constant memory as they go by: range, loops, the edge count, and symmetry.</summary>
/// <remarks>
/// Each arc adds a hash of its edge to a checksum at one end and subtracts it at the other, so a symmetric graph sums to
/// zero in any order. A one-way graph slips through about once in 2^32 times.
/// </remarks>
/// <param name="header">The counts to hold the lists to.</param>
/// <param name="firstId">What the file calls its first node, for messages.</param>
/// <param name="lineOf">The line of a node in the current batch, or 0.</param>
/// <param name="trustsLists">Whether to leave the edge count and symmetry to a caller that examines or repairs them.</param>
internal sealed class ArcChecker(GraphHeader header, int firstId, Func<int, long> lineOf, bool trustsLists)
{
    private const uint Multiplier = 0x9E3779B1;

    /// <summary>
    /// Whether ids fit 32-bit lanes. The hash differs between the two widths, so the choice is made once a file.
    /// </summary>
    private readonly bool _isNarrow = header.NodeCount <= int.MaxValue && !header.HasEdgeWeights;
    private uint[] _owners = [];
    private ulong _checksum;
    private string _firstLoop = "";

    /// <summary>The arcs so far, loops excluded.</summary>
    public long ArcCount { get; private set; }

    public long LoopCount { get; private set; }

    /// <summary>
    /// Whether the header's edge count agrees with the lists. Tools differ on whether a loop is an edge, half of one or
    /// none.
    /// </summary>
    public bool CountsAgree => 2 * header.EdgeCount >= ArcCount && 2 * header.EdgeCount <= ArcCount + (2 * LoopCount);

    private bool IsSymmetric => (_isNarrow ? (uint)_checksum : _checksum) == 0;

    /// <summary>Checks a batch and removes its loops.</summary>
    public void Check(NodeBatch batch)
    {
        if (!(_isNarrow && Vector.IsHardwareAccelerated && TryCheckVectorized(batch)))
        {
            CheckOneByOne(batch);
        }

        if (!trustsLists && ArcCount + batch.ArcCount > 2 * header.EdgeCount)
        {
            int index = Array.FindIndex(batch.Offsets, end => ArcCount + end > 2 * header.EdgeCount) - 1;
            throw new GraphFormatException(
                lineOf(index),
                $"the header says {header.EdgeCount} edges, but by node {batch.FirstNode + index + firstId} the lists hold more than "
                    + $"{2 * header.EdgeCount} neighbours, two for each edge"
            );
        }

        ArcCount += batch.ArcCount;
    }

    /// <summary>Requires what can be known only after the last node, and tells the stream of its loops.</summary>
    public void Finish(long headerLine, NodeStream nodes)
    {
        if (LoopCount > 0)
        {
            nodes.Dropped = new DroppedEdges { Loops = LoopCount };
            nodes.Warn(LoopCount == 1 ? $"skipped a loop {_firstLoop}" : $"skipped {LoopCount} loops, the first {_firstLoop}");
        }

        if (trustsLists)
        {
            return;
        }

        if (!IsSymmetric)
        {
            throw new GraphFormatException(
                0,
                "the graph is not symmetric: some edge has no reverse"
                    + (header.HasEdgeWeights ? " of the same weight" : "")
                    + ". Every edge must be listed at both ends. "
                    + "GraphChecker names the edges, and GraphReadOptions.Repair adds the missing ones"
            );
        }

        if (!CountsAgree)
        {
            throw new GraphFormatException(
                headerLine,
                $"the header says {header.EdgeCount} edges, but the file has {ArcCount / 2}"
                    + (header.EdgeCount == ArcCount ? ": each edge counts once, though it is listed at both ends" : "")
            );
        }
    }

    public void Save(FrameWriter part)
    {
        part.WriteSigned((long)_checksum);
        part.WriteNumber(ArcCount);
        part.WriteNumber(LoopCount);
        part.WriteNumber(_firstLoop.Length);
        part.WriteBytes(Encoding.ASCII.GetBytes(_firstLoop));
    }

    public void Restore(FrameReader frame)
    {
        _checksum = (ulong)frame.ReadSigned("the checksum of the arcs");
        ArcCount = frame.ReadNumber(0, 2 * header.EdgeCount, "the count of arcs");
        LoopCount = frame.ReadNumber(0, GraphHeader.MaxTotal, "the count of loops");
        _firstLoop = Encoding.ASCII.GetString(frame.ReadBytes(frame.ReadNumber(0, 100, "the length of a text")));
    }

    internal static ulong Hash(ulong low, ulong high, ulong weight)
    {
        ulong hash = (low * 0x9E3779B97F4A7C15) + high;
        hash = ((hash ^ (hash >> 32)) * 0xD6E8FEB86659FD93) + weight;
        return (hash ^ (hash >> 32)) * (hash | 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint NarrowTerm(uint node, uint neighbor)
    {
        uint hash = (Math.Min(node, neighbor) * Multiplier) + Math.Max(node, neighbor);
        hash = (hash ^ (hash >> 15)) * (hash | 1);
        return node > neighbor ? 0 - hash : hash;
    }

    /// <summary>On x64, two shuffles do what <c>Vector.Narrow</c> takes three to five instructions for.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<uint> Narrow(Vector<ulong> first, Vector<ulong> second) =>
        Avx2.IsSupported && Vector<uint>.Count == 8
            ? Avx2.Permute4x64(
                    Avx.Shuffle(first.AsVector256().AsSingle(), second.AsVector256().AsSingle(), 0b10_00_10_00).AsUInt64(),
                    0b11_01_10_00
                )
                .AsUInt32()
                .AsVector()
            : Vector.Narrow(first, second);

    /// <summary>
    /// Runs over all the batch's arcs as one array, blind to where lists end. Declines a batch with a loop or a stray
    /// id.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryCheckVectorized(NodeBatch batch)
    {
        int count = batch.ArcCount;
        ref uint owners = ref SpreadOwners(batch);
        ref ulong targets = ref Unsafe.As<long, ulong>(ref batch.Targets[0]);
        Vector<ulong> allBits = default;
        Vector<uint> highest = default,
            nearest = Vector<uint>.One,
            sum = default,
            flips = default;
        int arc = 0;
        for (; arc <= count - Vector<uint>.Count; arc += Vector<uint>.Count)
        {
            Vector<ulong> first = Vector.LoadUnsafe(ref targets, (nuint)arc);
            Vector<ulong> second = Vector.LoadUnsafe(ref targets, (nuint)(arc + Vector<ulong>.Count));
            Vector<uint> neighbor = Narrow(first, second);
            Vector<uint> node = Vector.LoadUnsafe(ref owners, (nuint)arc);
            Vector<uint> high = Vector.Max(node, neighbor);
            allBits |= first | second;
            highest = Vector.Max(highest, high);
            nearest = Vector.Min(nearest, node ^ neighbor);

            // Ids are below 2^31, so the difference's sign tells the direction without a comparison.
            Vector<uint> hash = (Vector.Min(node, neighbor) * Multiplier) + high;
            Vector<uint> negate = Vector.AsVectorUInt32(Vector.AsVectorInt32(neighbor - node) >> 31);
            sum += ((hash ^ (hash >>> 15)) * (hash | Vector<uint>.One)) ^ negate;
            flips += negate;
        }

        uint checksum = Vector.Sum(sum - flips);
        bool isClean =
            allBits >>> 32 == default
            && nearest == Vector<uint>.One
            && Vector.LessThanAll(highest, new Vector<uint>((uint)header.NodeCount));
        for (; arc < count; arc++)
        {
            isClean &= (ulong)batch.Targets[arc] < (ulong)header.NodeCount && batch.Targets[arc] != _owners[arc];
            checksum += NarrowTerm(_owners[arc], (uint)batch.Targets[arc]);
        }

        _checksum += isClean ? checksum : 0;
        return isClean;
    }

    /// <summary>
    /// Writes each arc's node beside it. A fixed stretch is written whatever the degree, which spares a mispredicted
    /// branch.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ref uint SpreadOwners(NodeBatch batch)
    {
        int stretch = 3 * Vector<uint>.Count;
        if (_owners.Length < batch.ArcCount + stretch)
        {
            _owners = GC.AllocateUninitializedArray<uint>(batch.Targets.Length + stretch);
        }

        ref uint owners = ref _owners[0];
        var node = new Vector<uint>((uint)batch.FirstNode);
        int arc = 0;
        foreach (int end in batch.Offsets.AsSpan(1, batch.Count))
        {
            do
            {
                ref uint start = ref Unsafe.Add(ref owners, (nint)(uint)arc);
                node.StoreUnsafe(ref start);
                node.StoreUnsafe(ref start, (nuint)Vector<uint>.Count);
                node.StoreUnsafe(ref start, 2 * (nuint)Vector<uint>.Count);
                arc += stretch;
            } while (arc < end);
            arc = end;
            node += Vector<uint>.One;
        }

        return ref owners;
    }

    private void CheckOneByOne(NodeBatch batch)
    {
        int kept = 0;
        for (int index = 0, arc = 0; index < batch.Count; index++)
        {
            long node = batch.FirstNode + index;
            for (; arc < batch.Offsets[index + 1]; arc++)
            {
                long neighbor = batch.Targets[arc];
                if ((ulong)neighbor >= (ulong)header.NodeCount)
                {
                    throw OutOfRange(index, node, neighbor);
                }

                if (neighbor == node)
                {
                    NoteLoop(index, node);
                    continue;
                }

                long weight = header.HasEdgeWeights ? batch.EdgeWeights[kept] = batch.EdgeWeights[arc] : 0;
                batch.Targets[kept++] = neighbor;
                long low = Bits.Min(node, neighbor);
                ulong negate = (ulong)Bits.AtMost(neighbor, node);
                _checksum += _isNarrow
                    ? NarrowTerm((uint)node, (uint)neighbor)
                    : (Hash((ulong)low, (ulong)(node + neighbor - low), (ulong)weight) ^ negate) - negate;
            }

            batch.Offsets[index + 1] = kept;
        }
    }

    private void NoteLoop(int index, long node)
    {
        if (LoopCount++ == 0)
        {
            _firstLoop = $"at node {node + firstId}" + (lineOf(index) is > 0 and long line ? $" on line {line}" : "");
        }
    }

    private GraphFormatException OutOfRange(int index, long node, long neighbor) =>
        new(
            lineOf(index),
            neighbor == -1 && firstId == 1
                ? $"node {node + firstId} lists node 0, but METIS counts from 1"
                : $"node {node + firstId} lists node {(ulong)(neighbor + firstId)}, but the graph has {header.NodeCount} nodes"
        );
}
