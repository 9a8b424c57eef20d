namespace Succinct.Graphs.Internals.Input;

/// <summary>The compressors and archives that are known by their first bytes. The console compiles this file too.</summary>
internal static class Packings
{
    public const string Gzip = "gzip";
    public const string Bzip2 = "bzip2";
    public const string Xz = "xz";
    public const string Zstd = "zstd";
    public const string Zip = "zip";
    public const string Tar = "tar";

    /// <summary>What packing adds to a file's name.</summary>
    public static string[] Suffixes { get; } = [".gz", ".bz2", ".xz", ".zst", ".zip", ".tar", ".tgz", ".lz4", ".7z"];

    /// <summary>What tapes, downloads and editors leave after a packed stream.</summary>
    public static ReadOnlySpan<byte> Padding => "\0\r\n "u8;

    public static string? Of(ReadOnlySpan<byte> start) =>
        start switch
        {
            [0x1F, 0x8B, ..] => Gzip,
            [(byte)'B', (byte)'Z', (byte)'h', _, 0x31 or 0x17, 0x41 or 0x72, 0x59 or 0x45, ..] => Bzip2,
            [0xFD, (byte)'7', (byte)'z', (byte)'X', ..] => Xz,
            [0x28, 0xB5, 0x2F, 0xFD, ..] or [>= 0x50 and <= 0x5F, 0x2A, 0x4D, 0x18, ..] => Zstd,
            [(byte)'P', (byte)'K', 3, 4, ..] or [(byte)'P', (byte)'K', 5, 6, ..] => Zip,
            { Length: > 262 } when start[257..].StartsWith("ustar"u8) && start.Contains((byte)0) => Tar,
            [0x04, 0x22, 0x4D, 0x18, ..] => "lz4",
            [(byte)'7', (byte)'z', 0xBC, 0xAF, ..] => "7-Zip",
            [(byte)'R', (byte)'a', (byte)'r', (byte)'!', 0x1A, ..] => "RAR",
            [(byte)'L', (byte)'Z', (byte)'I', (byte)'P', 1, ..] => "lzip",
            [0x1F, 0x9D, >= 0x89 and <= 0x90, ..] => "compress",
            _ => null,
        };
}
