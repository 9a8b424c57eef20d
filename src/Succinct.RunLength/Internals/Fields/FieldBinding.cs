using System.Runtime.CompilerServices;

namespace Succinct.RunLength.Internals.Fields;

/// <summary>How a field that a program wants is made of what one schema has stored.</summary>
/// <param name="wanted">The field.</param>
/// <param name="number">The stored field, or -1 if there is none and the elements have a default.</param>
/// <param name="kind">The declared kind of the stored value.</param>
/// <param name="member">Where that value lies, if the stored field is a struct's bytes.</param>
internal sealed class FieldBinding(Field wanted, int number, FieldKind kind, Member? member)
{
    public Field Wanted => wanted;

    public int Number => number;

    public bool IsMissing => number < 0;

    /// <summary>What the elements have if the field was not stored.</summary>
    public Scalar Default { get; init; }

    /// <summary>Whether the stored field's statistics and its filter are about this value.</summary>
    public bool HasStatistics => number >= 0 && member is null && (!IsWidened || !(wanted.IsPacked || FollowsRecord));

    private bool IsWidened => kind != wanted.Declared.Kind;

    /// <summary>Whether the stored field is that of the record which this one has been added to.</summary>
    private bool FollowsRecord => IsWidened && kind == FieldKind.Record;

    public Statistics Convert(in Statistics stored) => IsWidened ? stored.Widen(kind, wanted.Kind) : stored;

    /// <summary>Fills a batch with one run of the default, if the field was not stored.</summary>
    public bool TryFillDefault(RunBatch batch, long start, long end)
    {
        if (IsMissing)
        {
            batch.Fill(start, end, wanted.Kind, Default);
        }

        return IsMissing;
    }

    /// <summary>Turns a batch of the stored field into one of the wanted field.</summary>
    /// <param name="batch">The runs.</param>
    /// <param name="stored">The stored field.</param>
    public void Convert(RunBatch batch, Field stored)
    {
        if (FollowsRecord)
        {
            FillWherePresent(batch);
            return;
        }

        if (wanted.IsPacked && IsWidened)
        {
            WidenPacked(batch, stored);
            return;
        }

        if (member is not null)
        {
            Extract(batch, member);
        }

        // The reader of the chunk has checked what the file describes. This is what only the program's type tells.
        if (member is not null || !wanted.Members.SequenceEqual(stored.Members))
        {
            if (ValueRanges.FindFault(member is null ? wanted : new Field(wanted.Name, kind, false), batch) is string fault)
            {
                throw new InvalidDataException($"The data is damaged from position {batch.Start} on: {fault}.");
            }
        }

        Widening.Apply(kind, wanted.Declared.Kind, batch);
        if (member is not null && member != Member.Sole(member.Kind, stored.Size))
        {
            batch.JoinEqualRuns();
        }

        foreach (Member inner in wanted.Members)
        {
            for (int run = 0; inner.Kind == FieldKind.DateTimeOffset && run < batch.Count; run++)
            {
                ExtendMinutes(batch, run, inner.Second);
            }
        }
    }

    /// <summary>
    /// .NET 8 keeps the minutes of a DateTimeOffset in 16 bits, and .NET 10 in 32. To the first, the rest is padding.
    /// </summary>
    private static void ExtendMinutes(RunBatch batch, int run, int offset)
    {
        byte sign = (byte)((sbyte)ByteAt(batch, run, offset + 1) >> 7);
        ByteAt(batch, run, offset + 2) = ByteAt(batch, run, offset + 3) = sign;

        static ref byte ByteAt(RunBatch batch, int run, int offset) =>
            ref Unsafe.Add(ref Unsafe.As<long, byte>(ref batch.Limb(offset / 8)[run]), offset % 8);
    }

    /// <summary>A method of its own, so that other fields do not allocate the lambda's closure.</summary>
    private void WidenPacked(RunBatch batch, Field stored) =>
        batch.Texts.Replace(values => PackedValues.Widen(values, stored, wanted.Declared.Kind) ?? "");

    private void FillWherePresent(RunBatch batch)
    {
        batch.SetLimbCount(wanted.LimbCount);
        batch.Texts.Clear();
        batch.Texts.TryAdd(Default.Text);
        for (int limb = 0; limb < wanted.LimbCount; limb++)
        {
            for (int run = 0; run < batch.Count; run++)
            {
                batch.Limb(limb)[run] = batch.IsNull(run) ? 0 : (limb == 0 ? Default.Low : Default.High);
            }
        }
    }

    private static void Extract(RunBatch batch, Member member)
    {
        int limbCount = batch.LimbCount;
        batch.SetLimbCount(member.Kind.LimbCount());
        batch.HasNulls = member.IsNullable;
        member.Gather(batch, limbCount, batch.Low, batch.High, batch.Nulls);
    }
}
