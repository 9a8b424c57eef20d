using System.Runtime.CompilerServices;
using Succinct.Graphs.Internals.External;

namespace Succinct.Graphs.Internals.Sorting;

/// <summary>
/// Edges as the input lists them. They wait here until the range of their ids, which decides how to sort them, is
/// known.
/// </summary>
internal sealed class EdgeSpool(GraphReadOptions options, bool isWeighted) : IDisposable
{
    private readonly Spool _spool = new(options.TempFolder);

    public bool IsWeighted => isWeighted;

    /// <summary>Whether the weights of a pair's edges add up. Otherwise it gets the largest.</summary>
    public bool AddsWeights { get; set; }

    public long Count { get; private set; }

    /// <summary>The loops that only say that their node exists.</summary>
    public long LoneNodes { get; set; }

    /// <summary>The least and the greatest id, as signed numbers.</summary>
    public long Least { get; private set; } = long.MaxValue;

    public long Greatest { get; private set; } = long.MinValue;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ulong from, ulong to, long weight)
    {
        _spool.Write(from, to);
        if (isWeighted)
        {
            _spool.Write((ulong)weight);
        }

        Count++;
        if ((long)from < Least || (long)to < Least || (long)from > Greatest || (long)to > Greatest)
        {
            (Least, Greatest) = (
                Math.Min(Least, Math.Min((long)from, (long)to)),
                Math.Max(Greatest, Math.Max((long)from, (long)to))
            );
        }
    }

    public void AddNode(ulong id)
    {
        Add(id, id, 1);
        LoneNodes++;
    }

    public void Rewind() => _spool.Rewind();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryRead(out ulong from, out ulong to, out long weight)
    {
        bool hasEdge = _spool.TryRead(out from, out to);
        weight = hasEdge && isWeighted ? _spool.ReadNumber() : 1;
        return hasEdge;
    }

    public void Dispose() => _spool.Dispose();
}
