using Succinct.Internals.Files;
using Succinct.Internals.Serialization;
using Succinct.IO;

namespace Succinct.Partitioning.Model.Internals.Files;

/// <summary>A checkpoint on the disk. It is only appended to, so a checkpoint costs what has happened since the last.</summary>
/// <remarks>It counts as far as its last whole part of totals. Anything after that was cut off, and is overwritten.</remarks>
internal sealed class CheckpointFile : IDisposable
{
    private readonly string _path;
    private readonly FileStream _stream;

    /// <summary>
    /// Opens the file for this process alone, or creates it. An empty file stands for a run that has not begun.
    /// </summary>
    public CheckpointFile(string path)
    {
        _path = path;
        try
        {
            _stream = new FileStream(
                SystemPath.Resolve(path),
                FileMode.OpenOrCreate,
                FileAccess.ReadWrite,
                FileShare.None,
                1 << 16
            );
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new IOException($"cannot use '{path}' as a checkpoint: {exception.Message}", exception);
        }

        try
        {
            Settings =
                !_stream.CanSeek || Draft.IsDevice(_stream) ? throw Refusal("it is a device or a pipe")
                : _stream.Length == 0 ? null
                : ReadSettings();
        }
        catch
        {
            _stream.Dispose();
            throw;
        }
    }

    public StateFormat Format { get; private set; } = new();

    /// <summary>The settings of the run that the file was written by, or null if it has none.</summary>
    public byte[]? Settings { get; private set; }

    /// <summary>Where resuming found a part that is not whole, unless the file merely ends within it.</summary>
    public string? Damage { get; private set; }

    public Stream Stream => _stream;

    public InvalidDataException Refusal(string cause) =>
        new($"cannot go on from the checkpoint '{_path}': {cause}. Name another file, or delete this one to start anew");

    /// <summary>Empties the file for a run from the first node.</summary>
    public void Start(byte[] settings)
    {
        _stream.SetLength(0);
        (Format, Settings) = (new StateFormat(), settings);
        Format.Start(_stream, settings);
        Sync();
        new DiskFolder(Path.GetDirectoryName(_stream.Name)!).Sync();
    }

    /// <summary>
    /// The parts after the settings, up to the last totals. Once they have all been taken, the file ends there.
    /// </summary>
    public IEnumerable<FrameReader> Resume(int k, CancellationToken cancellationToken)
    {
        long end = Format.Offset;
        long wholeEnd = end;
        foreach (FrameReader frame in Parts(long.MaxValue, cancellationToken))
        {
            wholeEnd = _stream.Position;
            end = StateFormat.KindOf(frame) == StatePart.Totals ? wholeEnd : end;
        }

        Damage = EndsWithinPart(wholeEnd, k) ? null : $"the checkpoint '{_path}' is damaged at byte {wholeEnd}";

        foreach (FrameReader frame in Parts(end, cancellationToken))
        {
            yield return frame;
        }

        _stream.SetLength(_stream.Position == end ? Format.Offset = end : throw Refusal("it changed while it was read"));
        Sync();
    }

    public void Sync()
    {
        _stream.Flush();
        DiskFile.Sync(_stream.SafeFileHandle, _path, isDataOnly: false);
    }

    public void Dispose()
    {
        try
        {
            _stream.Dispose();
        }
        catch (IOException)
        {
            // What was still buffered lies after the last totals, and does not count.
        }
    }

    /// <summary>
    /// Whether the file ends at an offset, or within a part of a likely size that starts there, as after a kill.
    /// </summary>
    private bool EndsWithinPart(long offset, int k)
    {
        Span<byte> start = stackalloc byte[Envelope.MaxLengthBytes];
        _stream.Position = offset;
        int count = Varint.Read(start[.._stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)], out long length);
        long left = _stream.Length - offset;
        return left <= start.Length
            || (count + length + sizeof(uint) > left && length <= (8L * StateFormat.PartNodes) + (10L * k));
    }

    private byte[] ReadSettings()
    {
        try
        {
            return [.. Format.ReadSettings(new SavedStream(Transport.Blocking(_stream), SavedKind.Partitioner)).Rest];
        }
        catch (InvalidDataException exception)
        {
            throw Refusal($"it is no checkpoint, or a damaged one ({exception.Message.TrimEnd('.')})");
        }
    }

    private IEnumerable<FrameReader> Parts(long end, CancellationToken cancellationToken)
    {
        _stream.Position = Format.Offset;
        var input = new SavedStream(Transport.Blocking(_stream), SavedKind.Partitioner);
        while (_stream.Position < end && TryRead(input) is FrameReader frame)
        {
            cancellationToken.ThrowIfCancellationRequested();
            yield return frame;
        }
    }

    private FrameReader? TryRead(SavedStream input)
    {
        try
        {
            FrameReader frame = Format.ReadPart(input, _stream.Position);
            frame.Path = _path;
            return frame;
        }
        catch (InvalidDataException)
        {
            return null;
        }
    }
}
