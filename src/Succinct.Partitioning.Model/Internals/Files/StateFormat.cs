using System.Runtime.InteropServices;
using Succinct.Internals;
using Succinct.Internals.Serialization;

namespace Succinct.Partitioning.Model.Internals.Files;

internal enum StatePart
{
    Settings,
    Runs,
    Blocks,
    Totals,
}

/// <summary>The parts of a saved partitioner and of a checkpoint. docs/file-formats.md specifies them.</summary>
/// <remarks>
/// <code>| header | settings | runs or blocks ... | totals |</code>
/// A checkpoint goes on with further blocks and totals. Each part starts with its <see cref="StatePart"/>.
/// </remarks>
internal sealed class StateFormat
{
    /// <summary>The most nodes in one part.</summary>
    public const int PartNodes = 1 << 14;

    /// <summary>Shorter runs take longer to find than all blocks take to write.</summary>
    private const int LeastMeanRun = 16;

    /// <summary>The bytes so far, which is where the next part lies.</summary>
    public long Offset { get; set; }

    /// <summary>The checksum of the settings, which all later ones cover.</summary>
    private uint Salt { get; set; } = Envelope.FirstSalt(Envelope.BaseVersion, SavedKind.Partitioner);

    public FrameWriter Part { get; } = new();

    public static void WriteDouble(FrameWriter part, double value) => part.WriteSigned(BitConverter.DoubleToInt64Bits(value));

    public static double ReadDouble(FrameReader frame, double least, string what) =>
        BitConverter.Int64BitsToDouble(frame.ReadSigned(what)) is double value && double.IsFinite(value) && value >= least
            ? value
            : throw frame.Damaged($"{what} is no number of at least {least}");

    public static StatePart KindOf(FrameReader frame) =>
        (StatePart)frame.ReadNumber(0, (long)StatePart.Totals, "the kind of a part");

    /// <summary>Reads a part of runs or of blocks, and returns the start of the buffer, which it has filled.</summary>
    public static Span<int> ReadBlocks(FrameReader frame, StatePart kind, int k, Span<int> buffer)
    {
        Span<int> blocks = buffer[..(int)frame.ReadNumber(1, PartNodes, "the count of nodes")];
        if (kind == StatePart.Runs)
        {
            for (int start = 0, length; start < blocks.Length; start += length)
            {
                length = (int)frame.ReadNumber(1, blocks.Length - start, "the length of a run");
                blocks.Slice(start, length).Fill((int)frame.ReadNumber(0, k - 1, "a block"));
            }
        }
        else
        {
            int width = BytesOfBlock(k);
            ReadOnlySpan<byte> bytes = frame.ReadBytes(width * blocks.Length);
            blocks.Clear();
            for (int i = 0; i < bytes.Length; i++)
            {
                blocks[i / width] |= bytes[i] << (8 * (i % width));
            }
        }

        frame.Finish();
        return kind == StatePart.Settings || blocks.ContainsAnyExceptInRange(0, k - 1)
            ? throw frame.Damaged($"it holds no blocks below {k}")
            : blocks;
    }

    /// <summary>Reads the header, and returns the settings.</summary>
    public FrameReader ReadSettings(SavedStream input)
    {
        Transport.Wait(input.OpenAsync());
        FrameReader frame = ReadPart(input, input.Offset);
        (Salt, Offset) = (frame.Checksum, input.Offset);
        return KindOf(frame) == StatePart.Settings ? frame : throw frame.Damaged("the settings are missing");
    }

    public FrameReader ReadPart(SavedStream input, long offset) => Transport.Result(input.ReadSaltedAsync(Salt, offset).AsTask());

    /// <summary>Starts the data with a header and the settings.</summary>
    public void Start(Stream stream, ReadOnlySpan<byte> settings)
    {
        stream.Write(Envelope.HeaderOf(SavedKind.Partitioner));
        Offset = Envelope.HeaderBytes;
        Begin(StatePart.Settings).WriteBytes(settings);
        Salt = End(stream);
    }

    public FrameWriter Begin(StatePart kind)
    {
        Part.Length = 0;
        Part.WriteNumber((long)kind);
        return Part;
    }

    /// <summary>Writes the part that was begun, and returns its checksum.</summary>
    public uint End(Stream stream)
    {
        ArraySegment<byte> bytes = Part.EndFrame(Salt, Offset, out uint checksum);
        stream.Write(bytes);
        Offset += bytes.Count;
        return checksum;
    }

    public void WriteBlocks(Stream stream, ReadOnlySpan<int> blocks, int k)
    {
        Begin(StatePart.Runs).WriteNumber(blocks.Length);
        for (int start = 0, runs = 0, length; start < blocks.Length; start += length)
        {
            if (++runs > 8 + (start / LeastMeanRun))
            {
                WritePlainly(blocks, BytesOfBlock(k));
                break;
            }

            length = blocks[start..].IndexOfAnyExcept(blocks[start]) is >= 0 and int found ? found : blocks.Length - start;
            Part.WriteNumber(length);
            Part.WriteNumber(blocks[start]);
        }

        End(stream);
    }

    private static int BytesOfBlock(int k) => (Bits.WidthFor(k) + 7) >> 3;

    private void WritePlainly(ReadOnlySpan<int> blocks, int width)
    {
        Begin(StatePart.Blocks).WriteNumber(blocks.Length);
        Span<byte> bytes = Part.Reserve(width * blocks.Length);
        for (int i = 0; i < blocks.Length; i++)
        {
            MemoryMarshal.Write(bytes[(i * width)..], in blocks[i]);
        }

        Part.Advance(width * blocks.Length);
    }
}
