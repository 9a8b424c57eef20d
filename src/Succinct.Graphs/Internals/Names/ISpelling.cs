namespace Succinct.Graphs.Internals.Names;

/// <summary>How the numbers that stand for ids are written, in UTF-8.</summary>
internal interface ISpelling
{
    long SizeInBytes => 0;

    /// <summary>Spells an id, in the buffer of 24 bytes if it is not stored anywhere.</summary>
    ReadOnlySpan<byte> Spell(ulong id, Span<byte> buffer);

    /// <summary>The id that is spelt so, if there can be one.</summary>
    ulong? Find(ReadOnlySpan<byte> text);

    ulong?[] FindAll(NameTable wanted)
    {
        ulong?[] ids = new ulong?[wanted.Count];
        for (int number = 0; number < ids.Length; number++)
        {
            ids[number] = Find(wanted[number]);
        }

        return ids;
    }
}
