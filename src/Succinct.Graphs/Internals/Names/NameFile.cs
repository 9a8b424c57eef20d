using System.Buffers.Binary;
using Succinct.IO.Internals.Output;
using Succinct.IO.Internals.Spilling;

namespace Succinct.Graphs.Internals.Names;

/// <summary>
/// Names in a temporary file, in the order of their numbers. Any number of threads may read it.
/// </summary>
/// <remarks>It is read in pages of whole names, each after its length. The page last read is kept.</remarks>
internal sealed class NameFile(string? folder) : ISpelling, IDisposable
{
    private const int PageBytes = 1 << 13;

    private readonly SpillFile _file = new(folder, memoryBytes: 0);

    /// <summary>The first name and the offset of each page, and of the next one.</summary>
    private readonly List<long> _firstNames = [0];
    private readonly List<long> _offsets = [0];
    private byte[] _open = [];
    private int _openLength;
    private Page? _latest;

    public long Count { get; private set; }

    public long SizeInBytes => (16L * _offsets.Capacity) + (2 * PageBytes);

    /// <summary>A file of the names that are given to a sink.</summary>
    public static NameFile Of(Action<ByteSink> write, string? folder)
    {
        var file = new NameFile(folder);
        try
        {
            write(file.Add);
            file.EndPage();
            file._open = [];
            return file;
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    public ReadOnlySpan<byte> Spell(ulong id, Span<byte> buffer)
    {
        Page? page = _latest;
        if (page is null || id - (ulong)page.First >= (ulong)page.Starts.Length - 1)
        {
            _latest = page = Read((long)id);
        }

        int place = (int)((long)id - page.First);
        return page.Bytes.AsSpan((page.Starts[place] + 2)..page.Starts[place + 1]);
    }

    public ulong? Find(ReadOnlySpan<byte> text)
    {
        for (ulong id = 0; id < (ulong)Count; id++)
        {
            if (Spell(id, default).SequenceEqual(text))
            {
                return id;
            }
        }

        return null;
    }

    public ulong?[] FindAll(NameTable wanted)
    {
        ulong?[] ids = new ulong?[wanted.Count];
        for (ulong id = 0; id < (ulong)Count && ids.Length > 0; id++)
        {
            if (wanted.Find(Spell(id, default)) is ulong number)
            {
                ids[number] = id;
            }
        }

        return ids;
    }

    public void Dispose() => _file.Dispose();

    private void Add(ReadOnlySpan<byte> name)
    {
        if (_openLength + 2 + name.Length > _open.Length)
        {
            EndPage();
            _open = _open.Length < 2 + name.Length ? new byte[Math.Max(PageBytes, 2 + name.Length)] : _open;
        }

        BinaryPrimitives.WriteUInt16LittleEndian(_open.AsSpan(_openLength), (ushort)name.Length);
        name.CopyTo(_open.AsSpan(_openLength + 2));
        _openLength += 2 + name.Length;
        Count++;
    }

    private void EndPage()
    {
        if (_openLength > 0)
        {
            _file.Append(_open.AsSpan(0, _openLength));
            _firstNames.Add(Count);
            _offsets.Add(_file.Length);
            _openLength = 0;
        }
    }

    private Page Read(long id)
    {
        int number = _firstNames.BinarySearch(id) is int found && found < 0 ? ~found - 1 : found;
        byte[] bytes = GC.AllocateUninitializedArray<byte>((int)(_offsets[number + 1] - _offsets[number]));
        int[] starts = new int[_firstNames[number + 1] - _firstNames[number] + 1];
        _file.Read(_offsets[number], bytes);
        for (int place = 1; place < starts.Length; place++)
        {
            starts[place] = starts[place - 1] + 2 + BinaryPrimitives.ReadUInt16LittleEndian(bytes.AsSpan(starts[place - 1]));
        }

        return new Page(_firstNames[number], bytes, starts);
    }

    private sealed record Page(long First, byte[] Bytes, int[] Starts);
}
