using System.Runtime.CompilerServices;

namespace Succinct.Partitioning.Multilevel.Internals.Refining;

/// <summary>
/// The gains of one search, which are taken for a random stoppingRule: it is given up once its drift rules out a return.
/// </summary>
internal struct AdaptiveStoppingRule
{
    /// <summary>The moves since the last gain before the drift is trusted, and after which the search ends in any case.</summary>
    private const int LeastMoves = 8;
    private const int MostMoves = 30;
    private const int MostArcs = 20 * MostMoves;

    /// <summary>The square of a loss that ends the search, in variances of one move.</summary>
    private const double MostLoss = 4;

    private long _gain;
    private int _moves;
    private long _arcs;
    private double _squares;

    public int Count { get; private set; }

    /// <summary>The moves up to the last of the best states. Keeping moves that gain nothing lets boundaries wander.</summary>
    public int BestCount { get; private set; }

    public long BestGain { get; private set; }

    public readonly bool ShouldStop
    {
        get
        {
            double square = (double)(BestGain - _gain) * (BestGain - _gain);
            return _moves > MostMoves
                || _arcs > MostArcs
                || (_moves > LeastMoves && square * _moves > MostLoss * (_squares - (square / _moves)));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int gain, int degree)
    {
        _gain += gain;
        Count++;
        if (_gain > BestGain)
        {
            _moves = 0;
            _arcs = 0;
            _squares = 0;
        }

        if (_gain >= BestGain)
        {
            BestGain = _gain;
            BestCount = Count;
        }

        _moves++;
        _arcs += degree;
        _squares += (double)gain * gain;
    }
}
