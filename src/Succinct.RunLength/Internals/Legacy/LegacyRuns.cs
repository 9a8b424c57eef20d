using Succinct.Internals.Serialization;
using Succinct.RunLength.Internals.Coding;
using Succinct.RunLength.Internals.Fields;

namespace Succinct.RunLength.Internals.Legacy;

/// <summary>Reads the runs of a part of version 2 or 3: their count, their lengths and their heads.</summary>
internal static class LegacyRuns
{
    /// <param name="frame">The bytes.</param>
    /// <param name="version">Their format.</param>
    /// <param name="schema">The element's type.</param>
    /// <param name="position">The elements before the part.</param>
    /// <param name="most">The most runs that it may have, which are one or more.</param>
    /// <param name="batch">Gets the runs, with each element's bytes as its limbs.</param>
    public static void Read(FrameReader frame, int version, Schema schema, long position, long most, RunBatch batch)
    {
        Field field = schema.Fields[0];
        most = Math.Min(most, RunBatch.MaxRuns);
        int count = (int)frame.ReadNumber(version == 2 && schema.IsInteger() ? most : 1, most, "the runs in the part");
        ChunkFormat.RequireRoom(frame, field);
        batch.Reset(position, position, count, field.LimbCount);
        if (version == 2)
        {
            ColumnReader.ReadRice(frame, batch.Ends, lowest: 1);
            Version2Heads.Read(frame, schema, batch);
        }
        else
        {
            ColumnReader.Read(frame, batch.Ends, RansColumn.Read);
            ReadHeads(frame, schema, batch);
        }

        batch.End = LengthColumn.ToEnds(frame, batch.Ends, position);
        ChunkFormat.RequireValues(frame, field, batch);
        if (schema.FindBadBoolean(batch) is byte bad)
        {
            throw frame.Damaged($"a bool has the value {bad}");
        }
    }

    /// <summary>Reads a count of strings and the strings, of which some may be null.</summary>
    public static string?[] ReadStrings(FrameReader frame, int most) =>
        [
            .. Enumerable
                .Range(0, (int)frame.ReadNumber(1, Math.Min(most, frame.Rest.Length), "the number of values"))
                .Select(_ => frame.ReadString()),
        ];

    /// <summary>Gives a batch whose limbs are codes its strings and its nulls.</summary>
    public static void SetStrings(RunBatch batch, string?[] strings)
    {
        batch.Texts.Clear();
        Array.ForEach(strings, text => batch.Texts.Add(text ?? ""));
        batch.HasNulls = true;
        for (int run = 0; run < batch.Count; run++)
        {
            (batch.Nulls[run], batch.Low[run]) = strings[batch.Low[run]] is null ? ((byte)1, 0) : ((byte)0, batch.Low[run]);
        }
    }

    private static void ReadHeads(FrameReader frame, Schema schema, RunBatch batch)
    {
        string?[]? strings = schema.Fields[0].Kind == FieldKind.String ? ReadStrings(frame, batch.Count) : null;
        for (int limb = 0; limb < batch.LimbCount; limb++)
        {
            ColumnReader.Read(frame, batch.Limb(limb), RansColumn.Read);
        }

        if (strings is not null)
        {
            TextColumn.RequireCodes(frame, batch.Low, strings.Length);
            SetStrings(batch, strings);
        }

        bool isDecimal = schema.TypeName is "System.Decimal" or "System.Nullable`1[System.Decimal]" && batch.LimbCount > 1;
        for (int run = 0; isDecimal && run < batch.Count; run++)
        {
            DecimalLimbs.ToOwnScale(ref batch.Limb(batch.LimbCount - 2)[run], ref batch.Limb(batch.LimbCount - 1)[run]);
        }
    }
}
