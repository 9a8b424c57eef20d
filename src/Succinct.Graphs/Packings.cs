using Succinct.IO;

namespace Succinct.Graphs;

/// <summary>The compressors and archives that are known by their first bytes.</summary>
/// <remarks>An <see cref="Unpacker"/> can ask here what it is given. Thread-safe.</remarks>
public static class Packings
{
    /// <summary>gzip, which the library unpacks itself.</summary>
    public const string Gzip = "gzip";

    /// <summary>bzip2.</summary>
    public const string Bzip2 = "bzip2";

    /// <summary>xz.</summary>
    public const string Xz = "xz";

    /// <summary>Zstandard.</summary>
    public const string Zstd = "zstd";

    /// <summary>A zip archive.</summary>
    public const string Zip = "zip";

    /// <summary>A tar archive of any age.</summary>
    public const string Tar = "tar";

    /// <summary>What packing adds to a file's name.</summary>
    public static IReadOnlyList<string> Suffixes { get; } =
    [".gz", ".bz2", ".xz", ".zst", ".zip", ".tar", ".tgz", ".lz4", ".7z", ".lzma"];

    /// <summary>What tapes, downloads and editors leave after a packed stream.</summary>
    public static ReadOnlySpan<byte> Padding => "\0\r\n "u8;

    /// <summary>Skips the padding after one of several streams in a row, and returns whether another of its kind follows.</summary>
    /// <exception cref="GraphFormatException">Something else follows, which must not vanish.</exception>
    public static bool HasMember(LookaheadStream bytes, string packing)
    {
        ArgumentNullException.ThrowIfNull(bytes);
        while (bytes.Ahead.Length - bytes.Ahead.TrimStart(Padding).Length is > 0 and int padding)
        {
            bytes.Skip(padding);
        }

        return !bytes.Ahead.IsEmpty
            && (Of(bytes.Ahead[..Math.Min(bytes.Ahead.Length, 8)]) == packing ? true : throw OtherData(packing));
    }

    /// <summary>The name of the packing that starts with some bytes, or null. A tar archive needs the first 512.</summary>
    public static string? Of(ReadOnlySpan<byte> start) =>
        start switch
        {
            [0x1F, 0x8B, ..] => Gzip,
            [(byte)'B', (byte)'Z', (byte)'h', _, 0x31 or 0x17, 0x41 or 0x72, 0x59 or 0x45, ..] => Bzip2,
            [0xFD, (byte)'7', (byte)'z', (byte)'X', ..] => Xz,
            [0x28, 0xB5, 0x2F, 0xFD, ..] or [>= 0x50 and <= 0x5F, 0x2A, 0x4D, 0x18, ..] => Zstd,
            [(byte)'P', (byte)'K', 3, 4, ..] or [(byte)'P', (byte)'K', 5, 6, ..] => Zip,

            // The mark of an archive that may be spread over several files.
            [(byte)'P', (byte)'K', 7, 8, ..] or [(byte)'P', (byte)'K', (byte)'0', (byte)'0', (byte)'P', (byte)'K', ..] => Zip,
            { Length: > 262 } when start[257..].StartsWith("ustar"u8) && start.Contains((byte)0) => Tar,
            [0x04, 0x22, 0x4D, 0x18, ..] => "lz4",
            [(byte)'7', (byte)'z', 0xBC, 0xAF, ..] => "7-Zip",
            [(byte)'R', (byte)'a', (byte)'r', (byte)'!', 0x1A, ..] => "RAR",
            [(byte)'L', (byte)'Z', (byte)'I', (byte)'P', 1, ..] => "lzip",
            [0x1F, 0x9D, >= 0x89 and <= 0x90, ..] => "compress",
            _ when IsTarHeader(start) => Tar,
            _ when IsLzma(start) => "lzma",
            _ => null,
        };

    /// <summary>Whether a tar header's checksum is right. That is all that the oldest form can be known by.</summary>
    public static bool IsTarHeader(ReadOnlySpan<byte> start)
    {
        const int HeaderBytes = 512;
        const int SumStart = 148;
        const int SumBytes = 8;
        if (start.Length < HeaderBytes || !start.Contains((byte)0))
        {
            return false;
        }

        (int stated, int unsigned, int signed) = (0, 0, 0);
        foreach (byte digit in start.Slice(SumStart, SumBytes).Trim("\0 "u8))
        {
            stated = digit is >= (byte)'0' and <= (byte)'7' && stated >= 0 ? (8 * stated) + (digit - '0') : -1;
        }

        for (int place = 0; place < HeaderBytes; place++)
        {
            byte code = (uint)(place - SumStart) < SumBytes ? (byte)' ' : start[place];
            (unsigned, signed) = (unsigned + code, signed + (sbyte)code);
        }

        return stated > 0 && (stated == unsigned || stated == signed);
    }

    internal static GraphFormatException OtherData(string packing) =>
        new(
            0,
            $"other data follows the {packing} data, as when rows are appended to a packed file. Unpack it, and add them to that"
        );

    /// <summary>It has no signature: the settings, a round dictionary size, a length that may be unknown, and a zero.</summary>
    private static bool IsLzma(ReadOnlySpan<byte> start) =>
        start is [< 225, _, _, _, _, _, _, _, _, _, _, _, _, 0, ..]
        && BitConverter.ToUInt32(start[1..]) is >= 1 << 12 and uint size
        && size >> (int)uint.TrailingZeroCount(size) <= 3
        && BitConverter.ToInt64(start[5..]) is long length
        && (length == -1 || (start[0] == 0x5D && length is >= 0 and < 1L << 38));
}
