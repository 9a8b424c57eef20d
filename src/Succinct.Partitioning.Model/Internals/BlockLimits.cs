using System.Collections;
using System.Numerics;
using Succinct.Graphs;

namespace Succinct.Partitioning.Model.Internals;

/// <summary>The most that each block may have of one total, and the least. Equal limits take no array.</summary>
internal sealed class BlockLimits : IReadOnlyList<long>
{
    /// <summary>
    /// In doubles, 1.03 × 100 rounds up to 104. Percentages are taken to nine decimals, and the rest is integers.
    /// </summary>
    private const long Hundred = 100_000_000_000;

    private readonly long[]? _unequal;
    private readonly long[]? _unequalLeasts;
    private readonly long _least;

    public BlockLimits(long total, int k, PartitionOptions options)
    {
        Allowance = Hundred + PartsOf(Math.Min(options.ImbalancePercent, 100.0 * PartitionOptions.MaxBlockCount));
        Int128 allowed = total * Allowance;
        Int128 required = total * (Hundred - PartsOf(options.Underload ?? 100));
        Count = k;
        if (options.BlockShares is null)
        {
            Largest = Smallest = EqualLimitFor(total);
            _least = (long)(required / ((Int128)Hundred * k));
            return;
        }

        BigInteger[] shares = WholeShares(options.BlockShares, k);
        BigInteger divisor = Hundred * shares.Aggregate(BigInteger.Add);
        _unequal =
        [
            .. shares.Select(share =>
                (long)BigInteger.Min((((BigInteger)allowed * share) + divisor - 1) / divisor, GraphHeader.MaxTotal)
            ),
        ];
        _unequalLeasts = required == 0 ? null : [.. shares.Select(share => (long)((BigInteger)required * share / divisor))];
        (Smallest, Largest) = (_unequal.Min(), _unequal.Max());
    }

    public BlockLimits(long[] limits, long[] leasts) =>
        (_unequal, _unequalLeasts, Count, Smallest, Largest) = (limits, leasts, limits.Length, limits.Min(), limits.Max());

    public int Count { get; }

    /// <summary>1 + ε, as a share of <see cref="Hundred"/>.</summary>
    private Int128 Allowance { get; }

    public long Largest { get; }

    public long Smallest { get; }

    public long this[int index] =>
        _unequal?[index] ?? ((uint)index < (uint)Count ? Largest : throw new ArgumentOutOfRangeException(nameof(index)));

    /// <summary>The shares in the same proportion, as whole numbers. Each is taken to 15 digits, as it was written.</summary>
    public static BigInteger[] WholeShares(IReadOnlyList<double> shares, int k) =>
        shares.Count == k
            ?
            [
                .. shares
                    .Select(share => (decimal)share)
                    .Select(share =>
                        (new BigInteger(decimal.Truncate(share)) * BigInteger.Pow(10, 28)) + new BigInteger(share % 1 * 1e28m)
                    ),
            ]
            : throw new ArgumentException($"There are {shares.Count} block shares for {k} blocks: give one for each.");

    /// <summary>The limit of equal blocks for another total.</summary>
    public long EqualLimitFor(long total) =>
        (long)Int128.Min(((total * Allowance) + (Hundred * Count) - 1) / (Hundred * Count), GraphHeader.MaxTotal);

    /// <summary>The weight that a block is taken to start with, so that <see cref="Largest"/> can be the limit of all.</summary>
    public long OffsetOf(int block) => _unequal is null ? 0 : Largest - _unequal[block];

    /// <summary>The least that a block may have, without its offset.</summary>
    public long LeastOf(int block) => _unequalLeasts?[block] ?? _least;

    /// <summary>What a block has beyond its least, given a load that includes its offset. Negative if it is too light.</summary>
    public long SpareOf(int block, long load) => load - OffsetOf(block) - LeastOf(block);

    /// <summary>The blocks' own weights, from loads that include the offsets.</summary>
    public long[] WithoutOffsets(long[] loads) =>
        _unequal is null ? loads : [.. loads.Select((load, block) => load - OffsetOf(block))];

    public double SumOf(int firstBlock, int endBlock) =>
        _unequal is null ? (double)Largest * (endBlock - firstBlock) : _unequal[firstBlock..endBlock].Sum(limit => (double)limit);

    public long LeastOf(int firstBlock, int endBlock) =>
        _unequalLeasts is null ? _least * (endBlock - firstBlock) : _unequalLeasts[firstBlock..endBlock].Sum();

    public IEnumerator<long> GetEnumerator() => (_unequal ?? Enumerable.Repeat(Largest, Count)).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private static Int128 PartsOf(double percent) => (Int128)decimal.Round((decimal)percent * (Hundred / 100));
}
