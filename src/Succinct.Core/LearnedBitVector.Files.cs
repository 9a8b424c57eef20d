using Succinct.Internals.Serialization;

namespace Succinct;

public sealed partial class LearnedBitVector
{
    /// <summary>Reads a vector that <see cref="Save"/> wrote, and no byte after it. O(ones) at worst.</summary>
    /// <remarks>The stream need not seek and stays open. The vector can be appended to.</remarks>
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
}
