using System.Runtime.InteropServices;
using Succinct.Internals.Files;
using Succinct.Internals.Serialization;
using Succinct.Internals.Storage;

namespace Succinct;

public sealed partial class PackedIntVector
{
    /// <summary>Reads a vector that <see cref="Save(Stream)"/> wrote, and no byte after it. O(values).</summary>
    /// <remarks>The stream need not seek and stays open.</remarks>
    /// <exception cref="InvalidDataException">The data is truncated, damaged, of a newer version or of another type.</exception>
    public static PackedIntVector Load(Stream stream) => Transport.Result(LoadAsync(Transport.Blocking(stream)));

    /// <summary>Reads the vector that a file starts with. O(values).</summary>
    /// <inheritdoc cref="Load(Stream)" path="/exception"/>
    public static PackedIntVector Load(string path) => SavedStream.Load(path, Load);

    /// <summary>Does what <see cref="Load(Stream)"/> does, with asynchronous reads only.</summary>
    public static Task<PackedIntVector> LoadAsync(Stream stream, CancellationToken cancellationToken = default) =>
        LoadAsync(Transport.Asynchronous(stream, cancellationToken));

    /// <summary>Writes the vector in a versioned, checksummed format. O(values). The stream stays open.</summary>
    public void Save(Stream stream) => Transport.Wait(SaveAsync(Transport.Blocking(stream)));

    /// <summary>
    /// Saves to a file. Whatever happens meanwhile, the path has the old file or the new one, and never half of one.
    /// </summary>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public void Save(string path) => Draft.Write(path, Save);

    /// <summary>
    /// Does what <see cref="Save(Stream)"/> does, with asynchronous writes only. Change nothing until it has ended.
    /// </summary>
    public Task SaveAsync(Stream stream, CancellationToken cancellationToken = default) =>
        SaveAsync(Transport.Asynchronous(stream, cancellationToken));

    private static async Task<PackedIntVector> LoadAsync(Transport transport)
    {
        var stream = new SavedStream(transport, SavedKind.PackedIntVector);
        if (await stream.OpenAsync().ConfigureAwait(false) is not null)
        {
            throw Envelope.Damaged(0, "no packed vector has version 1");
        }

        FrameReader first = await stream.ReadFrameAsync(0, 0).ConfigureAwait(false);
        var vector = new PackedIntVector((int)first.ReadNumber(1, 64, "the width"));
        long length = first.ReadNumber(0, MostLength, "the length");
        first.Finish();
        while (vector.Length < length)
        {
            FrameReader frame = await stream.ReadFrameAsync(vector.Length, 0).ConfigureAwait(false);
            vector.ReadPage(frame, (int)Math.Min(length - vector.Length, PackedPage.Capacity));
        }

        await stream.FinishAsync(length, 0).ConfigureAwait(false);
        return vector;
    }

    private void ReadPage(FrameReader frame, int count)
    {
        int bits = count * Width;
        ulong[] words = AddPage(count);
        frame.ReadBytes((bits + 7) / 8).CopyTo(MemoryMarshal.AsBytes(words.AsSpan()));
        frame.Finish();
        if (words[bits / 64] >> bits != 0)
        {
            throw frame.Damaged("bits follow its last value");
        }
    }

    private async Task SaveAsync(Transport transport)
    {
        var sender = new FrameSender(transport, SavedKind.PackedIntVector);
        var writer = new FrameWriter();
        writer.WriteNumber(Width);
        writer.WriteNumber(Length);
        await sender.SendAsync(writer, 0, 0).ConfigureAwait(false);
        for (long start = 0; start < Length; start += PackedPage.Capacity)
        {
            int bits = (int)Math.Min(Length - start, PackedPage.Capacity) * Width;
            writer.WriteBytes(MemoryMarshal.AsBytes(_pages[start >> PackedPage.Shift].AsSpan())[..((bits + 7) / 8)]);
            await sender.SendAsync(writer, start, 0).ConfigureAwait(false);
        }

        await sender.FinishAsync(Length, 0).ConfigureAwait(false);
    }
}
