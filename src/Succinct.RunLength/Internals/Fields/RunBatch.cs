using System.Buffers;
using System.Diagnostics;
using Succinct.Internals.Storage;
using Succinct.RunLength.Internals.Numbers;

namespace Succinct.RunLength.Internals.Fields;

/// <summary>
/// Consecutive runs of one field, decoded, in a form that is the same for every type. It is filled again and again.
/// </summary>
/// <remarks>
/// A head is one or more limbs. That of a string is its code in <see cref="Texts"/>. Any other null has limbs of 0.
/// </remarks>
internal sealed class RunBatch : IDisposable
{
    public const int MaxRuns = PackedPage.Capacity;

    private long[] _ends = [];
    private long[] _limbs = [];
    private byte[] _nulls = [];
    private StartBitmap? _bitmap;

    public long Start { get; private set; }

    public long End { get; set; }

    public int Count { get; set; }

    /// <summary>The number of the first run, where a file numbers them.</summary>
    public long FirstRun { get; set; }

    public int LimbCount { get; private set; }

    /// <summary>How far apart the columns of the limbs start.</summary>
    public int Stride { get; private set; }

    /// <summary>Whether any head may be null. If not, <see cref="Nulls"/> is empty.</summary>
    public bool HasNulls { get; set; }

    /// <summary>Whether every run has one element. If so, <see cref="Ends"/> need not be filled.</summary>
    public bool IsDense => End - Start == Count;

    /// <summary>Where the runs start, if it is held in place of their ends.</summary>
    public StartBitmap? Bitmap { get; private set; }

    /// <summary>The ends, for whoever fills the batch. A reader calls <see cref="CopyEnds"/>, which knows every form.</summary>
    public Span<long> Ends
    {
        get
        {
            Debug.Assert(Bitmap is null, "The ends are a list.");
            return Grown(ref _ends, Stride).AsSpan(0, Count);
        }
    }

    /// <summary>1 for each null, and else 0.</summary>
    public Span<byte> Nulls => HasNulls ? Grown(ref _nulls, Stride).AsSpan(0, Count) : default;

    public Span<long> Limbs => _limbs;

    public Span<long> Low => Limb(0);

    public Span<long> High => LimbCount > 1 ? Limb(1) : default;

    public TextTable Texts
    {
        get => field ??= new();
        set;
    }

    /// <summary>For a query on a type of no known kind: the heads as an array of that type. The limbs are indices into it.</summary>
    public Array? Objects { get; set; }

    public Span<long> Limb(int number) => _limbs.AsSpan(number * Stride, Count);

    /// <summary>Makes room for so many runs, and leaves them to be filled.</summary>
    public void Reset(long start, long end, int count, int limbCount)
    {
        (Start, End, Count, Stride, HasNulls, Bitmap) = (start, end, count, count, false, null);
        SetLimbCount(limbCount);
    }

    /// <summary>Gives the batch a <see cref="Bitmap"/>, and leaves it to be filled.</summary>
    public StartBitmap UseBitmap() => Bitmap = _bitmap ??= new();

    /// <summary>The limbs that are there stay.</summary>
    public void SetLimbCount(int count) => Grown(ref _limbs, checked((LimbCount = count) * Stride));

    /// <summary>Becomes one run.</summary>
    public void Fill(long start, long end, FieldKind kind, Scalar value)
    {
        Reset(start, end, 1, kind.LimbCount());
        (HasNulls, Ends[0], Low[0]) = (!value.IsPresent, end, value.Low);
        High.Fill(value.High);
        Nulls.Fill(1);
        if (kind == FieldKind.String)
        {
            Texts.Clear();
            Texts.Add(value.Text ?? "");
        }
    }

    public bool IsNull(int run) => HasNulls && _nulls[run] != 0;

    public Scalar HeadAt(int run, FieldKind kind) =>
        IsNull(run) ? default
        : kind == FieldKind.String ? Scalar.Of(Texts[(int)_limbs[run]])
        : new Scalar(true, _limbs[run], LimbCount > 1 ? _limbs[Stride + run] : 0);

    public long EndOf(int run) =>
        IsDense || run < 0 ? Start + run + 1
        : Bitmap is null ? _ends[run]
        : Start + Bitmap.StartOf(run + 1);

    public int RunAt(long position) =>
        IsDense ? (int)(position - Start)
        : Bitmap is null ? Sequences.CountAtMost(_ends.AsSpan(0, Count), position)
        : Bitmap.RunAt((int)(position - Start));

    /// <summary>Turns the ends into a list, whatever their form. It is not for a batch that other threads read.</summary>
    public Span<long> ListEnds()
    {
        if (IsDense || Bitmap is not null)
        {
            CopyEnds(0, Grown(ref _ends, Stride).AsSpan(0, Count));
            Bitmap = null;
        }

        return Ends;
    }

    public void CopyEnds(int run, Span<long> ends)
    {
        if (IsDense)
        {
            Sequences.CountUp(ends, Start + run + 1);
        }
        else if (Bitmap is not null)
        {
            Bitmap.CopyStarts(run + 1, Start, ends);
        }
        else
        {
            _ends.AsSpan(run, ends.Length).CopyTo(ends);
        }
    }

    /// <summary>Keeps the elements before a position, which are one or more.</summary>
    public void Truncate(long end)
    {
        int count = RunAt(end - 1) + 1;
        if (!IsDense)
        {
            ListEnds()[count - 1] = end;
        }

        (Count, End) = (count, end);
    }

    /// <summary>Gives the elements other positions.</summary>
    public void MoveTo(long start)
    {
        if (!IsDense && Bitmap is null)
        {
            Sequences.Add(Ends, start - Start);
        }

        (Start, End) = (start, start + End - Start);
    }

    /// <summary>Makes another batch a copy of at most so many runs between two positions.</summary>
    public void CopyTo(long position, long end, int most, bool hasTexts, RunBatch target)
    {
        int first = RunAt(position);
        int count = Math.Min(most, RunAt(Math.Min(end, End) - 1) - first + 1);
        target.Reset(position, Math.Min(end, EndOf(first + count - 1)), count, LimbCount);
        target.HasNulls = HasNulls;
        if (HasNulls)
        {
            Nulls.Slice(first, count).CopyTo(target.Nulls);
        }

        for (int limb = 0; limb < LimbCount; limb++)
        {
            Sequences.Copy(Limb(limb).Slice(first, count), target.Limb(limb));
        }

        if (!target.IsDense)
        {
            CopyEnds(first, target.Ends);
            target.Ends[^1] = target.End;
        }

        if (hasTexts)
        {
            target.TakeTexts(Texts.Count, Texts, static (own, texts, code) => texts.TryAdd(own[(int)code]));
        }
    }

    /// <summary>
    /// Fills the table from another, whose codes the heads have: with all of it, or with a string for each run.
    /// </summary>
    /// <param name="size">The codes of the other.</param>
    /// <param name="table">The other.</param>
    /// <param name="tryAdd">Adds the string that has a code, or returns false for a null.</param>
    public void TakeTexts<TTable>(long size, TTable table, Func<TTable, TextTable, long, bool> tryAdd)
    {
        Texts.Clear();
        Span<long> codes = Low;
        bool namesNull = false;
        for (int i = 0; i < Math.Min(size, Count); i++)
        {
            if (!tryAdd(table, Texts, size <= Count ? i : codes[i]))
            {
                namesNull = true;
                Texts.AddStandIn();
            }
        }

        if (size > Count)
        {
            Sequences.CountUp(codes, 0);
        }

        if (!namesNull)
        {
            return;
        }

        HasNulls = true;
        for (int run = 0; run < Count; run++)
        {
            Nulls[run] = Texts.IsStandIn((int)codes[run]) ? (byte)1 : (byte)0;
        }
    }

    /// <summary>
    /// Appends another batch's runs, wherever they start. The first joins the last run here if the heads are the same.
    /// </summary>
    /// <returns>Whether there was room, in the <see cref="Stride"/>.</returns>
    public bool TryAppend(RunBatch other, bool hasTexts)
    {
        ListEnds();
        for (int run = 0; run < other.Count; run++)
        {
            bool joins = run == 0 && Count > 0 && HasSameHead(Count - 1, other, 0, hasTexts);
            if (!joins && Count == Stride)
            {
                return false;
            }

            Count += joins ? 0 : 1;
            Ends[^1] = End += other.EndOf(run) - other.EndOf(run - 1);
            Nulls[^1] = other.IsNull(run) ? (byte)1 : (byte)0;
            for (int limb = 0; limb < LimbCount; limb++)
            {
                Limb(limb)[^1] =
                    hasTexts && !other.IsNull(run) ? Texts.Add(other.Texts[(int)other.Low[run]]) : other.Limb(limb)[run];
            }
        }

        return true;
    }

    /// <summary>Joins neighbours that have the same limbs.</summary>
    public void JoinEqualRuns()
    {
        Span<long> ends = ListEnds();
        int last = 0;
        for (int run = 1; run < Count; run++)
        {
            last += HasSameHead(last, this, run, hasTexts: false) ? 0 : 1;
            ends[last] = ends[run];
            if (HasNulls)
            {
                Nulls[last] = Nulls[run];
            }

            for (int limb = 0; limb < LimbCount; limb++)
            {
                _limbs[(limb * Stride) + last] = _limbs[(limb * Stride) + run];
            }
        }

        Count = last + 1;
    }

    [Conditional("DEBUG")]
    public void AssertSound()
    {
        Debug.Assert(Count > 0 && EndOf(Count - 1) == End, "The last run ends the batch.");
        for (int run = 0; run < Count; run++)
        {
            Debug.Assert(EndOf(run) > EndOf(run - 1), "No run is empty.");
        }
    }

    public void Dispose()
    {
        Release(ref _ends);
        Release(ref _limbs);
        Release(ref _nulls);
    }

    private static TItem[] Grown<TItem>(ref TItem[] array, int length)
    {
        if (array.Length < length)
        {
            TItem[] larger = ArrayPool<TItem>.Shared.Rent(length);
            array.CopyTo(larger, 0);
            Release(ref array);
            array = larger;
        }

        return array;
    }

    private static void Release<TItem>(ref TItem[] array)
    {
        if (array.Length > 0)
        {
            ArrayPool<TItem>.Shared.Return(array);
            array = [];
        }
    }

    private bool HasSameHead(int run, RunBatch other, int otherRun, bool hasTexts)
    {
        if (hasTexts)
        {
            return HeadAt(run, FieldKind.String) == other.HeadAt(otherRun, FieldKind.String);
        }

        bool isSame = IsNull(run) == other.IsNull(otherRun);
        for (int limb = 0; limb < LimbCount; limb++)
        {
            isSame &= _limbs[(limb * Stride) + run] == other._limbs[(limb * other.Stride) + otherRun];
        }

        return isSame;
    }
}
