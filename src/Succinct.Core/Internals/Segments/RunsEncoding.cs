using System.Runtime.CompilerServices;

namespace Succinct.Internals.Segments;

/// <summary>Runs of ones, at 6 bits a run plus the widths of the longest run and the longest gap in its group of 16.</summary>
/// <remarks>
/// <code>
/// Fields:  | length - 1 | gap after it - 1 | length - 1 | ...      group after group, each in its own two widths
/// Marks:   | Group | Group | ...
/// </code>
/// The segment's <c>Width</c> is the number of runs in its last group. A query bisects the groups and scans one.
/// </remarks>
internal static class RunsEncoding
{
    /// <summary>Keeps offsets and counts within 32 bits.</summary>
    public const long MaxExtent = int.MaxValue;

    /// <summary>The most runs that are given at once.</summary>
    public const int MaxBatch = 256;

    /// <summary>Twice as many would save 3 bits a run, less what wider fields cost, and double the scan.</summary>
    private const int GroupSize = 16;

    private const int GroupBits = 96;

    /// <summary>Bounds the words that an extension moves.</summary>
    private const int MaxGroups = 256;

    public static long BitsFor(ReadOnlySpan<OneRun> runs)
    {
        long bits = 0;
        for (int first = 0; first < runs.Length; first += GroupSize)
        {
            ReadOnlySpan<OneRun> members = runs[first..Math.Min(runs.Length, first + GroupSize)];
            (int lengthWidth, int gapWidth) = WidthsOf(members);
            bits += members.Length * ((GroupBits / GroupSize) + lengthWidth + gapWidth);
        }

        return bits;
    }

    /// <summary>A finished segment of some runs, or null if it would take more than so many bits.</summary>
    [SkipLocalsInit]
    public static Segment? TryCreate(ReadOnlySpan<OneRun> runs, long mostBits)
    {
        int groupCount = (runs.Length + GroupSize - 1) / GroupSize;
        Span<(int Length, int Gap)> widths = stackalloc (int, int)[groupCount];
        long bit = 0,
            before = 0;
        for (int number = 0; number < groupCount; number++)
        {
            ReadOnlySpan<OneRun> members = MembersOf(runs, number);
            widths[number] = WidthsOf(members);
            bit += members.Length * (widths[number].Length + widths[number].Gap);
        }

        if (bit + (groupCount * GroupBits) > mostBits || runs[^1].End - runs[0].Start > MaxExtent)
        {
            return null;
        }

        ushort marksStart = (ushort)Bits.Words(bit),
            end = (ushort)(marksStart + Bits.Words(groupCount * GroupBits));
        var segment = new Segment
        {
            Kind = SegmentKind.Runs,
            First = runs[0].Start,
            Extent = runs[^1].End - 1 - runs[0].Start,
            Width = (byte)MembersOf(runs, groupCount - 1).Length,
            Data = new ulong[end + 1],
            MarksStart = marksStart,
            SamplesStart = end,
            End = end,
        };
        bit = 0;
        for (int number = 0; number < groupCount; number++)
        {
            WriteGroup(in segment, number, MembersOf(runs, number), widths[number], ref bit, ref before);
        }

        return segment with
        {
            Count = before,
        };
    }

    public static bool CanExtend(in Segment segment, ReadOnlySpan<OneRun> runs) =>
        runs[^1].End - segment.First <= MaxExtent && GroupCount(in segment) + (runs.Length / GroupSize) < MaxGroups;

    /// <summary>Writes the last group again, with the new runs after its own.</summary>
    [SkipLocalsInit]
    public static void Extend(ref Segment segment, ReadOnlySpan<OneRun> runs)
    {
        Span<OneRun> joined = stackalloc OneRun[GroupSize + runs.Length];
        int number = Math.Max(0, GroupCount(in segment) - 1);
        Group group = segment.Count == 0 ? default : GroupAt(in segment, number);
        int kept = segment.Count == 0 ? 0 : ReadGroup(in segment, number, joined);
        long start = kept > 0 && joined[kept - 1].End == runs[0].Start ? joined[--kept].Start : runs[0].Start;
        runs.CopyTo(joined[kept..]);
        joined[kept].Start = start;
        joined = joined[..(kept + runs.Length)];

        long bit = GroupSize * group.Place;
        segment.Reserve(
            bit + BitsFor(joined) - (joined.Length * (GroupBits / GroupSize)),
            (number + ((joined.Length + GroupSize - 1) / GroupSize)) * GroupBits,
            0
        );
        segment.Word(bit >> 6) &= Bits.Mask((int)bit & 63);
        segment.Data.AsSpan(Bits.Words(bit)..segment.MarksStart).Clear();
        long before = group.Before;
        for (; !joined.IsEmpty; joined = joined[segment.Width..])
        {
            segment.Width = (byte)Math.Min(GroupSize, joined.Length);
            WriteGroup(in segment, number++, joined[..segment.Width], WidthsOf(joined[..segment.Width]), ref bit, ref before);
        }

        segment.Count = before;
        segment.Extent = runs[^1].End - 1 - segment.First;
    }

    public static long CountThrough(in Segment segment, long offset)
    {
        int number = 0;
        for (int size = GroupCount(in segment); size > 1; size -= size >> 1)
        {
            number += (size >> 1) & (int)Bits.AtMost(GroupAt(in segment, number + (size >> 1)).Offset, offset);
        }

        var scan = new Scan(in segment, number);
        for (int left = GroupSize - 1; left > 0 && offset >= scan.NextOffset; left--)
        {
            scan.Advance();
        }

        return scan.Before + Bits.Min(offset - scan.Offset + 1, scan.Length);
    }

    public static long Select(in Segment segment, long index)
    {
        var scan = new Scan(in segment, GroupHolding(in segment, index));
        while (index >= scan.Before + scan.Length)
        {
            scan.Advance();
        }

        return scan.Offset + index - scan.Before;
    }

    [SkipLocalsInit]
    public static void Decode(in Segment segment, long index, Span<long> positions)
    {
        Span<OneRun> runs = stackalloc OneRun[GroupSize];
        for (int next = 0; next < positions.Length;)
        {
            foreach (OneRun run in runs[..DecodeRuns(in segment, ref index, positions.Length - next, runs)])
            {
                for (long one = run.Start; one < run.End && next < positions.Length; one++)
                {
                    positions[next++] = one;
                }
            }
        }
    }

    /// <inheritdoc cref="Segment.DecodeRuns"/>
    public static int DecodeRuns(in Segment segment, ref long index, long most, Span<OneRun> runs)
    {
        long next = index;
        long end = Math.Min(segment.Count, next + Math.Min(most, MaxExtent));
        int count = 0;
        for (int number = GroupHolding(in segment, next); next < end && count < runs.Length; number++)
        {
            if (
                number + 1 < GroupCount(in segment)
                && next == GroupAt(in segment, number).Before
                && count + GroupSize <= runs.Length
            )
            {
                DecodeGroup(in segment, number, runs.Slice(count, GroupSize));
                (count, next) = (count + GroupSize, GroupAt(in segment, number + 1).Before);
                continue;
            }

            var scan = new Scan(in segment, number);
            for (int left = GroupSize; ; scan.Advance())
            {
                if (next < scan.Before + scan.Length)
                {
                    long start = segment.First + scan.Offset;
                    runs[count++] = new OneRun(start + next - scan.Before, start + scan.Length);
                    next = scan.Before + scan.Length;
                }

                if (--left == 0 || next >= end || count == runs.Length)
                {
                    break;
                }
            }
        }

        index = next;
        return count;
    }

    private static void DecodeGroup(in Segment segment, int number, Span<OneRun> runs)
    {
        Group group = GroupAt(in segment, number);
        ref ulong fields = ref segment.Fields;
        (int lengthWidth, int width) = (group.LengthWidth, group.LengthWidth + group.GapWidth);
        (long bit, long start, ulong mask, ulong lengthMask) = (
            GroupSize * group.Place,
            segment.First + group.Offset,
            Bits.Mask(width),
            Bits.Mask(lengthWidth)
        );
        foreach (ref OneRun run in runs)
        {
            ulong pair = Bits.Read(ref fields, bit, mask);
            run.Start = start;
            run.End = start += (long)(pair & lengthMask) + 1;
            start += (long)(pair >> lengthWidth) + 1;
            bit += width;
        }
    }

    private static int GroupCount(in Segment segment) => (segment.SamplesStart - segment.MarksStart) * 64 / GroupBits;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref Group GroupAt(in Segment segment, int number) =>
        ref Unsafe.Add(ref Unsafe.As<ulong, Group>(ref segment.Marks), number);

    private static int GroupHolding(in Segment segment, long index)
    {
        int number = 0;
        for (int size = GroupCount(in segment); size > 1; size -= size >> 1)
        {
            number += (size >> 1) & (int)Bits.AtMost(GroupAt(in segment, number + (size >> 1)).Before, index);
        }

        return number;
    }

    private static int ReadGroup(in Segment segment, int number, Span<OneRun> runs)
    {
        long index = GroupAt(in segment, number).Before;
        return DecodeRuns(in segment, ref index, MaxExtent, runs[..GroupSize]);
    }

    private static (int Length, int Gap) WidthsOf(ReadOnlySpan<OneRun> members)
    {
        long lengths = members[0].Length - 1;
        long gaps = 0;
        for (int i = 1; i < members.Length; i++)
        {
            lengths |= members[i].Length - 1;
            gaps |= members[i].Start - members[i - 1].End - 1;
        }

        return (Bits.Width((ulong)lengths), Bits.Width((ulong)gaps));
    }

    private static ReadOnlySpan<OneRun> MembersOf(ReadOnlySpan<OneRun> runs, int number) =>
        runs[(number * GroupSize)..Math.Min(runs.Length, (number + 1) * GroupSize)];

    /// <summary>Writes a group at a bit after which all fields are zero, and advances that bit and the count of ones.</summary>
    private static void WriteGroup(
        in Segment segment,
        int number,
        ReadOnlySpan<OneRun> members,
        (int Length, int Gap) widths,
        ref long bit,
        ref long before
    )
    {
        GroupAt(in segment, number) = new Group(
            (uint)(members[0].Start - segment.First),
            (uint)before,
            (ushort)(bit / GroupSize),
            (byte)widths.Length,
            (byte)widths.Gap
        );

        // The word being filled stays in a register: or-ing into memory would chain every run to the store before it.
        ref ulong target = ref segment.Word(bit >> 6);
        (int width, int filled, long ones) = (widths.Length + widths.Gap, (int)bit & 63, 0);
        ulong word = target & Bits.Mask(filled);
        for (int i = 0; i < members.Length; i++)
        {
            long gap = i + 1 < members.Length ? members[i + 1].Start - members[i].End - 1 : 0;
            ulong pair = (ulong)((gap << widths.Length) | (members[i].Length - 1));
            ones += members[i].Length;
            word |= pair << filled;
            if ((filled += width) >= 64)
            {
                target = word;
                target = ref Unsafe.Add(ref target, 1);
                word = pair >> (width - (filled -= 64));
            }
        }

        target |= word;
        (bit, before) = (bit + (members.Length * width), before + ones);
    }

    /// <summary>
    /// A group's first offset, the ones before it, where its fields start in units of 16 bits, and their widths.
    /// </summary>
    private readonly record struct Group(uint Offset, uint Before, ushort Place, byte LengthWidth, byte GapWidth);

    /// <summary>Stands on one run of a group.</summary>
    private ref struct Scan
    {
        private readonly ref ulong _fields;
        private readonly int _lengthWidth;
        private readonly int _width;
        private long _bit;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Scan(in Segment segment, int number)
        {
            Group group = GroupAt(in segment, number);
            _fields = ref segment.Fields;
            _lengthWidth = group.LengthWidth;
            _width = group.LengthWidth + group.GapWidth;
            _bit = GroupSize * group.Place;
            Before = group.Before;
            NextOffset = group.Offset;
            Advance();
        }

        public long Offset { get; private set; }

        public long Length { get; private set; }

        public long Before { get; private set; }

        public long NextOffset { get; private set; }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Advance()
        {
            ulong pair = Bits.Read(ref _fields, _bit, Bits.Mask(_width));
            _bit += _width;
            Before += Length;
            Offset = NextOffset;
            Length = (long)(pair & Bits.Mask(_lengthWidth)) + 1;
            NextOffset += Length + (long)(pair >> _lengthWidth) + 1;
        }
    }
}
