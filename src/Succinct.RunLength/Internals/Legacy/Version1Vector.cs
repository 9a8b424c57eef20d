using Succinct.Internals.Serialization;
using Succinct.RunLength.Internals.Fields;

namespace Succinct.RunLength.Internals.Legacy;

/// <summary>Reads a run-length vector of format version 1: the type, a bit vector of starts, and the heads.</summary>
internal sealed class Version1Vector
{
    private const int GroupSize = 1024;

    private readonly PacketReader _reader;
    private long _run;

    public Version1Vector(PacketReader reader)
    {
        _reader = reader;
        Schema = LegacySchema.Of(reader.ReadString(), reader.ReadNumber(0, 1 << 16, "the element size"));
        Starts = PacketBits.Read(reader, avoidsRuns: true);
        _ = Starts.Length > 0 && !Starts[0] ? throw reader.Damaged("no run starts at the first element") : 0;
    }

    public Schema Schema { get; }

    public LearnedBitVector Starts { get; }

    /// <summary>Reads the next runs, of which there are some, with each element's bytes as its limbs.</summary>
    public void Read(RunBatch batch)
    {
        Field field = Schema.Fields[0];
        int count = (int)Math.Min(field.LimbCount > 64 ? 16 : GroupSize, Starts.OneCount - _run);
        batch.Reset(Starts.Select(_run), 0, count, field.LimbCount);
        batch.Ends[^1] = Starts.Length;
        Starts.CopyOnes(_run + 1, batch.Ends);
        (batch.End, _run) = (batch.Ends[^1], _run + count);
        if (field.Kind == FieldKind.String)
        {
            Numbers.Sequences.CountUp(batch.Low, 0);
            LegacyRuns.SetStrings(batch, [.. Enumerable.Range(0, count).Select(_ => _reader.ReadString())]);
        }
        else if (Schema.IsInteger())
        {
            ReadIntegers(batch, 8 * field.Size);
        }
        else
        {
            for (int place = 0; place < count * field.LimbCount; place++)
            {
                (int run, int limb) = Math.DivRem(place, field.LimbCount);
                batch.Limb(limb)[run] = (long)_reader.ReadBits(8 * Math.Min(8, field.Size - (8 * limb)));
            }
        }
    }

    public void Finish() => _reader.Finish();

    private void ReadIntegers(RunBatch batch, int bits)
    {
        int width = (int)_reader.ReadNumber(1, bits, "the width of a group of heads");
        ulong lowest = _reader.ReadBits(bits);
        foreach (ref long head in batch.Low)
        {
            head = (long)(lowest + _reader.ReadBits(width)) << -bits >> -bits;
        }

        _ = Schema.FindBadBoolean(batch) is byte bad ? throw _reader.Damaged($"a bool has the value {bad}") : 0;
    }
}
