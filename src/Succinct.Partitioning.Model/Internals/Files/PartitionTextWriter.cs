using System.Buffers.Text;
using System.Runtime.InteropServices;
using Succinct.Graphs;
using Succinct.IO.Internals.Output;

namespace Succinct.Partitioning.Model.Internals.Files;

/// <summary>Writes a partition as text, a line a node.</summary>
internal sealed class PartitionTextWriter(Stream stream, int k, NodeIds? ids)
{
    private const int LinesAtOnce = 1024;

    private readonly TextOutput _output = new(stream);

    /// <summary>Each block's line, once it has been needed. Seven digits and a line end fit a word.</summary>
    private readonly ulong[] _lines = new ulong[k];
    private long _node;

    public void Write(ReadOnlySpan<int> blocks)
    {
        if (ids is not null)
        {
            ids.WriteLines(_node, blocks, _output);
            _node += blocks.Length;
            return;
        }

        for (int start = 0; start < blocks.Length; start += LinesAtOnce)
        {
            Span<byte> free = _output.Reserve(8 * LinesAtOnce);
            int length = 0;
            foreach (int block in blocks.Slice(start, Math.Min(LinesAtOnce, blocks.Length - start)))
            {
                ulong line = _lines[block] != 0 ? _lines[block] : _lines[block] = Format(block);
                MemoryMarshal.Write(free[length..], in line);
                length += 8 - (int)(ulong.LeadingZeroCount(line) >> 3);
            }

            _output.Advance(length);
        }
    }

    public void Flush() => _output.Flush();

    private static ulong Format(int block)
    {
        Span<byte> line = stackalloc byte[8];
        Utf8Formatter.TryFormat(block, line, out int length);
        line[length] = (byte)'\n';
        return MemoryMarshal.Read<ulong>(line);
    }
}
