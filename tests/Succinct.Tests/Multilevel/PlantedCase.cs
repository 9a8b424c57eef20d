using System.Text;
using Succinct.Partitioning;

namespace Succinct.Tests.Multilevel;

/// <summary>A grid with constraints that are made to fit its vertical strips, so that an answer is known to exist.</summary>
internal sealed class PlantedCase
{
    private readonly Random _random;
    private readonly int _width;
    private readonly int _height;
    private readonly List<int>[] _lists;
    private readonly int[] _strips;
    private readonly Func<int, int>[] _weights = [_ => 1];
    private readonly int[]? _pins;
    private readonly int[]? _start;

    public PlantedCase(int seed, IReadOnlyCollection<Kind> kinds, int scale = 1)
    {
        _random = new Random(seed);
        K = Pick(2, 3, 4, 6, 8);
        int[] widths =
        [
            .. Enumerable
                .Repeat(Pick(6, 9, 12) * scale, K)
                .Select(width => kinds.Contains(Kind.Shares) ? width * Pick(1, 2) : width),
        ];
        (_width, _height) = (widths.Sum(), Pick(24, 48, 60) * scale);
        int[] stripOfColumn = [.. widths.SelectMany((width, block) => Enumerable.Repeat(block, width))];
        _strips = [.. Nodes.Select(node => stripOfColumn[node % _width])];
        _lists =
        [
            .. Nodes.Select(node =>
                new[] { node - _width, node % _width > 0 ? node - 1 : -1, (node + 1) % _width > 0 ? node + 1 : -1, node + _width }
                    .Where(other => other >= 0 && other < _width * _height)
                    .ToList()
            ),
        ];
        if (kinds.Contains(Kind.Weights))
        {
            // Each weight lies in a band across all strips.
            int[] ends = Pick<int[]>([0, 6, 24], [0, 12, 24], [0, 8, 16, 24], [0, 3, 24]);
            _weights =
            [
                .. ends.Zip(ends.Skip(1), (top, bottom) =>
                    (Func<int, int>)(node => 24 * (node / _width) / _height is int row && row >= top && row < bottom ? 1 : 0)
                ),
            ];
        }

        _pins = kinds.Contains(Kind.Pins) ? PlantPins() : null;
        _start = kinds.Contains(Kind.Start) ? PlantStart(stripOfColumn) : null;
        int distance = _start?.Zip(_strips).Count(pair => pair.First != pair.Second) ?? 0;
        Options = new MultilevelOptions
        {
            Seed = seed,
            ImbalancePercent = Pick(3, 3, 5, 30),
            BlockShares = kinds.Contains(Kind.Shares) ? [.. widths.Select(width => (double)width)] : null,
            Connected = kinds.Contains(Kind.Connected),
            UnderloadPercent = kinds.Contains(Kind.Underload) ? Pick(1, 3, 10) : null,
            Fixed = _pins is null ? null : GivenBlocks.InOrder(_pins),
            StartFrom = _start is null ? null : GivenBlocks.InOrder(_start),
            MaxMovedPercent = _start is null ? null : Math.Min(100, (Pick(1.1, 1.3, 2) * 100 * distance / _strips.Length) + 0.5),
        };
    }

    public enum Kind
    {
        Weights,
        Shares,
        Connected,
        Pins,
        Start,
        Underload,
    }

    public int K { get; }

    public MultilevelOptions Options { get; }

    private IEnumerable<int> Nodes => Enumerable.Range(0, _width * _height);

    /// <summary>Each kind alone, and each pair.</summary>
    public static IEnumerable<Kind[]> Combinations() =>
        Enum.GetValues<Kind>()
            .SelectMany(one => Enum.GetValues<Kind>().Where(other => other >= one).Select(other => new[] { one, other }));

    public PartitionResult Partition(MultilevelOptions options)
    {
        IEnumerable<string> lines = Nodes.Select(node =>
            string.Join(' ', _weights.Select(weight => weight(node)).Concat(_lists[node].Select(other => other + 1)))
        );
        string text = $"{_lists.Length} {_lists.Sum(list => list.Count) / 2} 10 {_weights.Length}\n{string.Join('\n', lines)}\n";
        return MultilevelPartitioner.Partition(new MemoryStream(Encoding.ASCII.GetBytes(text)), K, options);
    }

    /// <summary>The constraints that a result breaks, by a recount.</summary>
    public IEnumerable<string> FaultsOf(PartitionResult result, MultilevelOptions options)
    {
        int[] blocks = new int[_strips.Length];
        result.CopyTo(0, blocks);
        foreach (
            (Func<int, int> weight, int block) in _weights.SelectMany(weight =>
                Enumerable.Range(0, K).Select(block => (weight, block))
            )
        )
        {
            (decimal own, decimal share) = (
                Nodes.Where(node => blocks[node] == block).Sum(weight),
                Nodes.Where(node => _strips[node] == block).Sum(weight)
            );
            if (
                own > Math.Ceiling(share * (100 + (decimal)options.ImbalancePercent) / 100)
                || own < Math.Floor(share * (100 - (decimal)(options.UnderloadPercent ?? 100)) / 100)
            )
            {
                yield return $"block {block} has {own} of a share of {share}";
            }
        }

        if (_pins?.Zip(blocks).Any(pair => pair.First >= 0 && pair.First != pair.Second) == true)
        {
            yield return "a fixed node moved";
        }

        if (_start?.Zip(blocks).Count(pair => pair.First != pair.Second) > options.MaxMovedPercent * blocks.Length / 100)
        {
            yield return "too many nodes moved";
        }

        if (options.Connected && PieceCount(blocks) != K)
        {
            yield return "a block is in pieces";
        }
    }

    private T Pick<T>(params T[] choices) => choices[_random.Next(choices.Length)];

    private int[] PlantPins()
    {
        int perBlock = Pick(0, 1, 2, 5, 20);
        int[] pins = [.. Nodes.Select(_ => -1)];
        foreach (int[] strip in Nodes.GroupBy(node => _strips[node]).Select(group => group.ToArray()))
        {
            // Pins at both ends of each strip leave little choice but the strips themselves.
            foreach (int node in perBlock == 0 ? [strip[2], strip[^3]] : _random.GetItems(strip, perBlock))
            {
                pins[node] = _strips[node];
            }
        }

        return pins;
    }

    /// <summary>The strips with stray nodes, with their borders shifted or slanted, or with the last one missing.</summary>
    private int[] PlantStart(int[] stripOfColumn)
    {
        int shift = Pick(1, 2, 3) * _height / 24 / 2 + 1;
        int way = _random.Next(4);
        return
        [
            .. Nodes.Select(node =>
                way switch
                {
                    0 => _random.Next(20) == 0 ? _random.Next(K) : _strips[node],
                    1 => stripOfColumn[Math.Max(0, (node % _width) - shift)],
                    2 => stripOfColumn[
                        Math.Clamp((node % _width) + (2 * shift * (node / _width) / _height) - shift, 0, _width - 1)
                    ],
                    _ => Math.Min(_strips[node], K - 2),
                }
            ),
        ];
    }

    private int PieceCount(int[] blocks)
    {
        HashSet<int> seen = [];
        int count = 0;
        foreach (int first in Nodes.Where(seen.Add))
        {
            count++;
            for (Stack<int> next = new([first]); next.TryPop(out int node);)
            {
                _lists[node].FindAll(other => blocks[other] == blocks[node] && seen.Add(other)).ForEach(next.Push);
            }
        }

        return count;
    }
}
