using System.Runtime.CompilerServices;
using Succinct.IO.Internals.Spilling;

namespace Succinct.Graphs.Internals.Sorting;

/// <summary>
/// Edges as the input lists them. They wait here until the range of their ids, which decides how to sort them, is known.
/// </summary>
internal sealed class EdgeSpool(GraphReadOptions options, bool isWeighted) : IDisposable
{
    private const int SampleSize = 512;

    /// <summary>The ends of edges at equal steps. When it is full, every second edge goes and the step doubles.</summary>
    private readonly List<(ulong From, ulong To)> _sample = [];
    private Spool _ends = new(options.TempFolder);
    private Spool? _weights = isWeighted ? new(options.TempFolder) : null;
    private long _step = 1;
    private ulong _lastFrom;
    private ulong _lastTo;
    private long _descents;

    public bool IsWeighted => isWeighted;

    /// <summary>Whether the weights of a pair's edges add up. Otherwise it gets the largest.</summary>
    public bool AddsWeights { get; set; }

    public long Count { get; private set; }

    /// <summary>The loops that only say that their node exists.</summary>
    public long LoneNodes { get; set; }

    /// <summary>Whether the edges came in the order of their first ends, and then of their second.</summary>
    public bool IsAscending => (_descents | Least) >= 0;

    /// <summary>The least and the greatest id, as signed numbers.</summary>
    public long Least { get; private set; } = long.MaxValue;

    public long Greatest { get; private set; } = long.MinValue;

    public void Add(ulong from, ulong to, long weight)
    {
        _weights?.Write((ulong)weight);
        Add([from, to]);
    }

    /// <summary>Adds unweighted edges, as one end after the other.</summary>
    public void Add(ReadOnlySpan<ulong> ends)
    {
        (long least, long greatest) = (Least, Greatest);
        (ulong lastFrom, ulong lastTo) = (_lastFrom, _lastTo);
        long descents = 0;
        for (int i = 0; i < ends.Length - 1; i += 2)
        {
            (ulong from, ulong to) = (ends[i], ends[i + 1]);

            // The sign of a difference tells a descent without a branch. Where it could overflow, an id is negative.
            descents |= (long)((from - lastFrom) | ((to - lastTo) & (from - lastFrom - 1)));
            (lastFrom, lastTo) = (from, to);
            if ((long)from < least || (long)to < least || (long)from > greatest || (long)to > greatest)
            {
                least = Math.Min(least, Math.Min((long)from, (long)to));
                greatest = Math.Max(greatest, Math.Max((long)from, (long)to));
            }
        }

        (Least, Greatest) = (least, greatest);
        (_lastFrom, _lastTo) = (lastFrom, lastTo);
        _descents |= descents;
        for (long edge = -Count & (_step - 1); edge < ends.Length / 2; edge += _step)
        {
            Sample(ends[2 * (int)edge], ends[(2 * (int)edge) + 1]);
        }

        _ends.Write(ends);
        Count += ends.Length / 2;
    }

    public void AddNode(ulong id)
    {
        Add(id, id, 1);
        LoneNodes++;
    }

    /// <summary>An empty spool of the same kind.</summary>
    public EdgeSpool StartAnother() => new(options, isWeighted) { AddsWeights = AddsWeights, LoneNodes = LoneNodes };

    /// <inheritdoc cref="Spool.Fork"/>
    public EdgeSpool Fork()
    {
        var fork = (EdgeSpool)MemberwiseClone();
        fork._ends = _ends.Fork();
        fork._weights = _weights?.Fork();
        return fork;
    }

    /// <summary>A key that divides the work of sorting about evenly. First ends that ascend take little of it.</summary>
    public ulong MiddleKey(ulong origin)
    {
        ulong[] keys =
        [
            .. _sample
                .SelectMany(edge => Enumerable.Repeat(edge.To - origin, IsAscending ? 3 : 1).Append(edge.From - origin))
                .Order(),
        ];
        return keys.ElementAtOrDefault(keys.Length / 2);
    }

    public void Rewind()
    {
        _ends.Rewind();
        _weights?.Rewind();
    }

    /// <summary>The ends of some more edges, or none after the last. Call <see cref="NextWeight"/> for each edge.</summary>
    public ReadOnlySpan<ulong> ReadEnds() => _ends.Read();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long NextWeight() => _weights is null ? 1 : (long)_weights.Read(1)[0];

    public bool TryRead(out ulong from, out ulong to, out long weight)
    {
        ReadOnlySpan<ulong> ends = _ends.Read(2);
        (from, to, weight) = ends.IsEmpty ? default : (ends[0], ends[1], NextWeight());
        return !ends.IsEmpty;
    }

    public void Dispose()
    {
        _ends.Dispose();
        _weights?.Dispose();
    }

    private void Sample(ulong from, ulong to)
    {
        _sample.Add((from, to));
        if (_sample.Count > SampleSize)
        {
            int place = 0;
            _sample.RemoveAll(_ => place++ % 2 == 1);
            _step *= 2;
        }
    }
}
