using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Succinct.Internals.Storage;

namespace Succinct.Internals.Segments;

internal enum SegmentKind : byte
{
    Bitmap,
    EliasFano,
    Line,
    Progression,
    Runs,
}

/// <summary>Consecutive ones in one encoding. Inside a segment, a one is known by its offset from <see cref="First"/>.</summary>
/// <remarks>
/// <code>
/// Data:  | fields ... | marks ...  | samples ... | select samples, or a spare word |
///        0            MarksStart   SamplesStart  End
/// </code>
/// Fields are <see cref="Width"/> bits a one, marks are a bit string, and samples are 16-bit shortcuts into the marks.
/// Each encoding uses the regions that it needs.
/// </remarks>
[StructLayout(LayoutKind.Auto)]
internal struct Segment
{
    /// <summary>The position of the first one.</summary>
    public long First;

    /// <summary>The ones in all earlier segments.</summary>
    public long Before;
    public long Count;

    /// <summary>The offset of the last one.</summary>
    public long Extent;
    public ulong[] Data;
    public SegmentKind Kind;
    public byte Width;
    public ushort MarksStart;
    public ushort SamplesStart;
    public ushort End;

    public readonly long Last => First + Extent;

    /// <summary>About the steps that reading all its ones takes: one for each, for each run, or for each word of a bitmap.</summary>
    public readonly long Work =>
        Kind == SegmentKind.Bitmap ? End
        : Kind == SegmentKind.Runs ? 4 * End
        : IsSolid ? 1
        : Count;

    /// <summary>Whether the segment is one run of ones.</summary>
    public readonly bool IsSolid => Extent == Count - 1;

    /// <summary>Whether an Elias-Fano segment has select samples. They start in the spare word, which is otherwise zero.</summary>
    public readonly bool HasSelectSamples => Word(End) != 0;

    public readonly ref ulong Fields
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref Bits.StartOf(Data);
    }

    public readonly ref ulong Marks
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref Word(MarksStart);
    }

    private readonly int SelectWords =>
        Kind == SegmentKind.EliasFano && Count > 0 && HasSelectSamples ? EliasFanoEncoding.SelectWordsFor(Count) : 0;

    private readonly int UsedWords => Math.Min(Data.Length, End + Math.Max(1, SelectWords));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly ref ulong Word(long index) => ref Unsafe.Add(ref Bits.StartOf(Data), (nint)index);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly ref ushort Sample(long index) =>
        ref Unsafe.Add(ref Unsafe.As<ulong, ushort>(ref Word(SamplesStart)), (nint)index);

    /// <summary>Counts this segment's ones up to and including a position that is not before <see cref="First"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly long CountThrough(long position)
    {
        long offset = position - First;
        return offset >= Extent ? Count
            : Kind == SegmentKind.Bitmap ? BitmapEncoding.CountThrough(in this, offset)
            : Kind == SegmentKind.EliasFano ? EliasFanoEncoding.CountThrough(in this, offset)
            : CountOthers(offset);
    }

    /// <summary>The position of this segment's one numbered <paramref name="index"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly long Select(long index) =>
        First + (Kind == SegmentKind.EliasFano ? EliasFanoEncoding.Select(in this, index) : SelectOthers(index));

    /// <summary>Fills <paramref name="positions"/> with this segment's ones from <paramref name="index"/> on.</summary>
    public readonly void Decode(long index, Span<long> positions)
    {
        switch (Kind)
        {
            case SegmentKind.Bitmap:
                BitmapEncoding.Decode(in this, index, positions);
                break;
            case SegmentKind.EliasFano:
                EliasFanoEncoding.Decode(in this, index, positions);
                break;
            case SegmentKind.Line:
                LineEncoding.Decode(in this, index, positions);
                break;
            case SegmentKind.Runs:
                RunsEncoding.Decode(in this, index, positions);
                break;
            default:
                for (int i = 0; i < positions.Length; i++)
                {
                    positions[i] = First + ProgressionEncoding.Select(in this, index + i);
                }

                break;
        }
    }

    /// <summary>Decodes at most <paramref name="most"/> ones as runs, as far as there is room, and returns how many runs.</summary>
    /// <param name="index">The first one to decode. It is advanced.</param>
    /// <param name="most">A bound that may be passed where further ones cost nothing.</param>
    /// <param name="runs">Room for the runs.</param>
    [SkipLocalsInit]
    public readonly int DecodeRuns(ref long index, long most, Span<OneRun> runs)
    {
        if (IsSolid)
        {
            runs[0] = new OneRun(First + index, Last + 1);
            index = Count;
            return 1;
        }

        if (Kind == SegmentKind.Runs)
        {
            return RunsEncoding.DecodeRuns(in this, ref index, most, runs);
        }

        Span<long> ones = stackalloc long[(int)Math.Min(runs.Length, Math.Min(most, Count - index))];
        Decode(index, ones);
        index += ones.Length;
        return OneRun.Find(ones, runs);
    }

    /// <summary>
    /// The bits that <see cref="Extend"/> would add, or null if the ones do not fit this encoding as it stands.
    /// </summary>
    public readonly long? BitsToExtend(ReadOnlySpan<long> ones) =>
        Kind switch
        {
            SegmentKind.Bitmap => BitmapEncoding.BitsToExtend(in this, ones),
            SegmentKind.EliasFano => EliasFanoEncoding.BitsToExtend(in this, ones),
            SegmentKind.Line => LineEncoding.BitsToExtend(in this, ones),
            SegmentKind.Progression => ProgressionEncoding.BitsToExtend(in this, ones),
            _ => null,
        };

    /// <summary>Adds ones after the last.</summary>
    /// <param name="ones">Their positions.</param>
    /// <param name="samplesOnes">Whether an empty segment spends a quarter of a bit a one on a faster <see cref="Select"/>.</param>
    public void Extend(ReadOnlySpan<long> ones, bool samplesOnes = false)
    {
        switch (Kind)
        {
            case SegmentKind.Bitmap:
                BitmapEncoding.Extend(ref this, ones);
                break;
            case SegmentKind.EliasFano:
                EliasFanoEncoding.Extend(ref this, ones, Count == 0 ? samplesOnes : HasSelectSamples);
                break;
            case SegmentKind.Line:
                LineEncoding.Extend(ref this, ones);
                break;
        }

        Count += ones.Length;
        Extent = ones[^1] - First;
    }

    /// <summary>Grows the regions to the given sizes, keeping their contents and zeroing what is new.</summary>
    public void Reserve(long fieldBits, long markBits, long samples, int selectWords = 0)
    {
        int marksStart = Bits.Words(fieldBits);
        int samplesStart = marksStart + Bits.Words(markBits);
        int end = samplesStart + Bits.Words(16 * samples);
        int words = end + Math.Max(1, selectWords);
        if (words > Data.Length)
        {
            Array.Resize(ref Data, Footprint.PageCapacity(words));
        }

        Move(End, End + SelectWords, end);
        Move(SamplesStart, End, samplesStart);
        Move(MarksStart, SamplesStart, marksStart);
        (MarksStart, SamplesStart, End) = (checked((ushort)marksStart), checked((ushort)samplesStart), checked((ushort)end));
    }

    /// <summary>A copy that shares nothing with this segment.</summary>
    public readonly Segment Clone() => this with { Data = Data[..UsedWords] };

    public void TrimExcess() => Array.Resize(ref Data, UsedWords);

    /// <summary>Sets the bits of its ones between two positions, in words whose first bit is at the first.</summary>
    [SkipLocalsInit]
    public readonly void SetBits(long start, long end, Span<ulong> words)
    {
        if (Kind == SegmentKind.Bitmap)
        {
            BitmapEncoding.SetBits(in this, start, end, words);
            return;
        }

        long index = start <= First ? 0 : CountThrough(start - 1);
        long stop = CountThrough(end - 1);
        if (Kind == SegmentKind.EliasFano && index < stop && Width <= EliasFanoBits.MostWidth && words.Length <= 1024)
        {
            EliasFanoBits.Set(in this, index, stop, start, ref words[0]);
            return;
        }

        Span<OneRun> runs = stackalloc OneRun[128];
        while (index < stop)
        {
            foreach (OneRun run in runs[..DecodeRuns(ref index, stop - index, runs)])
            {
                if (run.Start < end)
                {
                    Bits.SetRange(words, run.Start - start, Math.Min(run.End, end) - start);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private readonly long SelectOthers(long index) =>
        Kind switch
        {
            SegmentKind.Bitmap => BitmapEncoding.Select(in this, index),
            SegmentKind.Line => LineEncoding.Select(in this, index),
            SegmentKind.Runs => RunsEncoding.Select(in this, index),
            _ => ProgressionEncoding.Select(in this, index),
        };

    [MethodImpl(MethodImplOptions.NoInlining)]
    private readonly long CountOthers(long offset) =>
        Kind switch
        {
            SegmentKind.Line => LineEncoding.CountThrough(in this, offset),
            SegmentKind.Runs => RunsEncoding.CountThrough(in this, offset),
            _ => ProgressionEncoding.CountThrough(in this, offset),
        };

    private readonly void Move(int start, int end, int target)
    {
        if (target != start)
        {
            Data.AsSpan(start..end).CopyTo(Data.AsSpan(target));
            Data.AsSpan(start..Math.Min(end, target)).Clear();
        }
    }
}
