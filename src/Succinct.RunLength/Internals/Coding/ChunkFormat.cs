using Succinct.Internals.Serialization;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Numbers;

namespace Succinct.RunLength.Internals.Coding;

/// <summary>The runs of one field in one part: their lengths, which of them are null, and the other heads.</summary>
/// <remarks>An instance writes one field of part after part.</remarks>
internal sealed class ChunkFormat(Field field)
{
    private readonly ColumnWriter _lengths = new();
    private readonly ColumnWriter _nulls = new();
    private readonly ColumnWriter[] _limbs = [.. Enumerable.Range(0, field.LimbCount).Select(_ => new ColumnWriter())];

    /// <summary>Reads a chunk of the elements between two positions, unless a preview of its strings is enough.</summary>
    /// <returns>Whether the batch has been filled.</returns>
    public static bool Read(FrameReader frame, Field field, long start, long end, RunBatch batch, TextPreview? preview = null)
    {
        long header = frame.ReadNumber(2, (2 * Math.Min(RunBatch.MaxRuns, end - start)) + 1, "the count of runs");
        RequireRoom(frame, field);
        batch.Reset(start, end, (int)(header / 2), field.LimbCount);
        if (!batch.IsDense)
        {
            LengthColumn.Read(frame, batch);
        }

        int presentCount = header % 2 == 0 ? batch.Count : ReadNulls(frame, field, batch);
        if (field.Kind == FieldKind.String)
        {
            TextColumn.ReadList(frame, field, batch.Texts, presentCount);
            if (preview?.Invoke(batch.Texts, batch.HasNulls) == true)
            {
                return false;
            }
        }

        for (int limb = 0; limb < field.LimbCount; limb++)
        {
            Span<long> present = batch.Limb(limb)[..presentCount];
            if (presentCount > 0 && field.Kind == FieldKind.String)
            {
                TextColumn.ReadCodes(frame, batch.Texts.Count, present);
            }
            else if (presentCount > 0)
            {
                ColumnReader.Read(frame, present);
            }

            Spread(batch.Limb(limb), batch.Nulls, presentCount);
        }

        RequireValues(frame, field, batch);
        frame.Finish();
        batch.AssertSound();
        return true;
    }

    /// <summary>Each limb takes two bytes at least, so a schema with a huge size cannot make a reader take memory.</summary>
    public static void RequireRoom(FrameReader frame, Field field)
    {
        if (field.LimbCount > frame.Rest.Length + 2)
        {
            throw frame.Damaged("it ends before its data does");
        }
    }

    /// <summary>Requires that every head is a value of the field's type.</summary>
    public static void RequireValues(FrameReader frame, Field field, RunBatch batch)
    {
        if (ValueRanges.FindFault(field, batch) is string fault)
        {
            throw frame.Damaged(fault);
        }
    }

    /// <summary>Writes a batch, whose strings are normalised.</summary>
    public void Write(FrameWriter writer, RunBatch batch)
    {
        batch.AssertSound();
        ReadOnlySpan<byte> nulls = batch.Nulls.Contains((byte)1) ? batch.Nulls : default;
        using var scratch = new Scratch(batch.Count);
        Span<long> column = scratch.Span;
        writer.WriteNumber((2 * batch.Count) + (nulls.IsEmpty ? 0 : 1));
        if (!batch.IsDense)
        {
            column[0] = batch.ListEnds()[0] - batch.Start;
            Sequences.Subtract(batch.Ends, column[1..]);
            _lengths.Write(writer, column);
        }

        if (!nulls.IsEmpty)
        {
            for (int run = 0; run < nulls.Length; run++)
            {
                column[run] = nulls[run];
            }

            _nulls.Write(writer, column);
        }

        for (int limb = 0; limb < field.LimbCount; limb++)
        {
            Span<long> present = nulls.IsEmpty ? batch.Limb(limb) : column[..Gather(batch.Limb(limb), nulls, column)];
            if (!present.IsEmpty && field.Kind == FieldKind.String)
            {
                TextColumn.Write(writer, field, batch.Texts, present, _limbs[0]);
            }
            else if (!present.IsEmpty)
            {
                _limbs[limb].Write(writer, present);
            }
        }
    }

    private static int ReadNulls(FrameReader frame, Field field, RunBatch batch)
    {
        Span<long> flags = batch.Low;
        ColumnReader.Read(frame, flags);
        if (flags.ContainsAnyExceptInRange(0, 1))
        {
            throw frame.Damaged("a flag for null is neither 0 nor 1");
        }

        if (!field.IsNullable && field.Kind != FieldKind.String)
        {
            throw frame.Damaged("a field that is not nullable has nulls");
        }

        batch.HasNulls = true;
        Span<byte> nulls = batch.Nulls;
        for (int run = 0; run < nulls.Length; run++)
        {
            nulls[run] = (byte)flags[run];
        }

        return nulls.Count((byte)0);
    }

    private static int Gather(ReadOnlySpan<long> limbs, ReadOnlySpan<byte> nulls, Span<long> present)
    {
        int count = 0;
        for (int run = 0; run < nulls.Length; run++)
        {
            present[count] = limbs[run];
            count += 1 - nulls[run];
        }

        return count;
    }

    /// <summary>Moves the limbs of the heads that are not null from the front to their runs.</summary>
    private static void Spread(Span<long> limbs, ReadOnlySpan<byte> nulls, int presentCount)
    {
        for (int run = nulls.Length - 1; run >= 0; run--)
        {
            presentCount -= 1 - nulls[run];
            limbs[run] = limbs[presentCount] & (nulls[run] - 1L);
        }
    }
}
