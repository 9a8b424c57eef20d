using Succinct.Internals.Roaring;
using Succinct.Internals.Serialization;

namespace Succinct;

public sealed partial class LearnedBitVector
{
    /// <summary>Reads a vector that <see cref="Save"/> wrote, and no byte after it. O(ones) at worst.</summary>
    /// <remarks>The stream need not seek and stays open. The vector is trimmed, and can be appended to.</remarks>
    /// <exception cref="InvalidDataException">The data is truncated, damaged, of a newer version or of another type.</exception>
    public static LearnedBitVector Load(Stream stream) => Transport.Result(BitVectorFormat.ReadAsync(Transport.Blocking(stream)));

    /// <summary>Does what <see cref="Load"/> does, with asynchronous reads only.</summary>
    public static Task<LearnedBitVector> LoadAsync(Stream stream, CancellationToken cancellationToken = default) =>
        BitVectorFormat.ReadAsync(Transport.Asynchronous(stream, cancellationToken));

    /// <summary>Writes the vector in a versioned, checksummed format. O(ones) at worst. The stream stays open.</summary>
    public void Save(Stream stream) => Transport.Wait(BitVectorFormat.WriteAsync(Transport.Blocking(stream), this));

    /// <summary>Does what <see cref="Save"/> does, with asynchronous writes only. Do not append until it has ended.</summary>
    public Task SaveAsync(Stream stream, CancellationToken cancellationToken = default) =>
        BitVectorFormat.WriteAsync(Transport.Asynchronous(stream, cancellationToken), this);

    /// <summary>
    /// Reads a 32-bit bitmap in Roaring's portable format, and no byte after it. The vector ends with its last one.
    /// </summary>
    /// <remarks>
    /// The stream need not seek and stays open. The format has no checksum, so only damage that breaks its rules is seen.
    /// </remarks>
    /// <exception cref="InvalidDataException">The data is truncated, damaged or in another format.</exception>
    public static LearnedBitVector LoadRoaring(Stream stream) => new RoaringReader(stream).Read32();

    /// <summary>
    /// Reads a bitmap in the 64-bit extension of Roaring's portable format. Its values have to be below 2^63 - 1.
    /// </summary>
    /// <inheritdoc cref="LoadRoaring"/>
    public static LearnedBitVector LoadRoaring64(Stream stream) => new RoaringReader(stream).Read64();

    /// <summary>Writes the ones as a run-optimised 32-bit bitmap in Roaring's portable format. The stream stays open.</summary>
    /// <remarks>The format has no length, so zeros after the last one are not kept.</remarks>
    /// <exception cref="InvalidOperationException">A one lies at 2^32 or later. Nothing was written.</exception>
    public void SaveRoaring(Stream stream) => new RoaringWriter(this, stream).Write32();

    /// <summary>Writes the ones in the 64-bit extension of Roaring's portable format. The stream stays open.</summary>
    /// <inheritdoc cref="SaveRoaring" path="/remarks"/>
    public void SaveRoaring64(Stream stream) => new RoaringWriter(this, stream).Write64();
}
