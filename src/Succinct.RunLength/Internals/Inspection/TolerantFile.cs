using Succinct.Internals.Files;

namespace Succinct.RunLength.Internals.Inspection;

/// <summary>Reads zeros in the place of sectors that the disk cannot read, so that checksums tell what is lost.</summary>
internal sealed class TolerantFile(IFile file, string path) : IFile
{
    private const int SectorBytes = 512;

    /// <summary>A disk takes seconds to give up on a sector, so it is asked once.</summary>
    private readonly HashSet<long> _badSectors = [];
    private string? _failure;

    public long Length
    {
        get => file.Length;
        set => throw new NotSupportedException();
    }

    /// <summary>Why a read has failed since the last call, or null if none has.</summary>
    public string? TakeFailure() => Interlocked.Exchange(ref _failure, null);

    /// <summary>Whether a read has failed in the sector of an offset, or in any later one before an end.</summary>
    public bool HasFailedWithin(long offset, long end) => _badSectors.Any(bad => bad + SectorBytes > offset && bad < end);

    public int Read(Span<byte> bytes, long offset)
    {
        if (!HasFailedWithin(offset, offset + bytes.Length))
        {
            try
            {
                return file.Read(bytes, offset);
            }
            catch (IOException)
            {
                // Its other sectors may be readable.
            }
        }

        int count = (int)Math.Clamp(file.Length - offset, 0, bytes.Length);
        for (int done = 0; done < count;)
        {
            int length = (int)Math.Min(count - done, SectorBytes - ((offset + done) % SectorBytes));
            ReadWithinSector(bytes.Slice(done, length), offset + done);
            done += length;
        }

        return count;
    }

    public void Write(ReadOnlySpan<byte> bytes, long offset) => throw new NotSupportedException();

    public void Sync(bool isDataOnly = true) => throw new NotSupportedException();

    public void Dispose() => file.Dispose();

    private void ReadWithinSector(Span<byte> bytes, long offset)
    {
        long sector = offset - (offset % SectorBytes);
        try
        {
            if (!_badSectors.Contains(sector))
            {
                file.Read(bytes, offset);
                return;
            }
        }
        catch (IOException exception)
        {
            _badSectors.Add(sector);
            _failure ??= $"'{path}' cannot be read at byte {sector}. {exception.Message}";
        }

        bytes.Clear();
    }
}
