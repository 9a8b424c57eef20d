namespace Succinct.Graphs;

/// <summary>Unpacks a kind of compression or archive that the library, which knows only gzip, does not.</summary>
/// <param name="packed">The bytes, from the first on. They cannot seek.</param>
/// <param name="start">The first 512 of them, or all if there are fewer, by which to tell the kind.</param>
/// <param name="entryName">The name of the unpacked file, if the archive has one.</param>
/// <returns>The unpacked bytes, which the reader will dispose of. Null, with nothing read, if the kind is another.</returns>
public delegate Stream? Unpacker(Stream packed, ReadOnlySpan<byte> start, out string? entryName);
