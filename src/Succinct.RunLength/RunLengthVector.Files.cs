using Succinct.Internals.Serialization;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Records;
using Succinct.RunLength.Internals.Saving;

namespace Succinct.RunLength;

#pragma warning disable CA1000 // The element type cannot be inferred from a stream, so callers name it either way.
public sealed partial class RunLengthVector<T>
{
    /// <summary>Reads a vector that <see cref="Save(Stream)"/> wrote, and no byte after it. O(runs).</summary>
    /// <remarks>The stream need not seek and stays open. The vector can be appended to.</remarks>
    /// <exception cref="InvalidDataException">The data is truncated, damaged, of a newer version or of another type.</exception>
    /// <exception cref="NotSupportedException"><typeparamref name="T"/> is no record, no string and not unmanaged.</exception>
    public static RunLengthVector<T> Load(Stream stream) => Load(stream, null);

    /// <inheritdoc cref="Load(Stream)"/>
    /// <param name="stream">The saved vector.</param>
    /// <param name="comparer">What counts as equal in later appends. Comparers are not saved.</param>
    public static RunLengthVector<T> Load(Stream stream, IEqualityComparer<T>? comparer) =>
        Transport.Result(LoadAsync(Shape<T>.Instance.CreateBinder(), Transport.Blocking(stream), comparer));

    /// <summary>Reads the vector that a file starts with. O(runs).</summary>
    /// <inheritdoc cref="Load(Stream)" path="/exception"/>
    public static RunLengthVector<T> Load(string path) => Load(path, null);

    /// <inheritdoc cref="Load(string)"/>
    /// <param name="path">The file.</param>
    /// <param name="comparer">What counts as equal in later appends. Comparers are not saved.</param>
    public static RunLengthVector<T> Load(string path, IEqualityComparer<T>? comparer) =>
        SavedStream.Load(path, stream => Load(stream, comparer));

    /// <summary>Does what <see cref="Load(Stream)"/> does, with asynchronous reads only.</summary>
    public static Task<RunLengthVector<T>> LoadAsync(Stream stream, CancellationToken cancellationToken = default) =>
        LoadAsync(stream, null, cancellationToken);

    /// <summary>Does what <see cref="Load(Stream, IEqualityComparer{T})"/> does, with asynchronous reads only.</summary>
    public static Task<RunLengthVector<T>> LoadAsync(
        Stream stream,
        IEqualityComparer<T>? comparer,
        CancellationToken cancellationToken = default
    ) => LoadAsync(Shape<T>.Instance.CreateBinder(), Transport.Asynchronous(stream, cancellationToken), comparer);

    /// <summary>Writes the elements in a versioned, checksummed format. O(runs). The stream stays open.</summary>
    /// <remarks>
    /// A record is saved by its fields. Any other type is saved by its name, and cannot be loaded under another.
    /// </remarks>
    /// <exception cref="NotSupportedException"><typeparamref name="T"/> is no record, no string and not unmanaged.</exception>
    public void Save(Stream stream) => Snapshot().Save(stream);

    /// <summary>
    /// Saves to a file. Whatever happens meanwhile, the path has the old file or the new one, and never half of one.
    /// </summary>
    /// <exception cref="IOException">The file cannot be written.</exception>
    /// <inheritdoc cref="Save(Stream)"/>
    public void Save(string path) => Snapshot().Save(path);

    /// <summary>
    /// Saves a snapshot, with asynchronous writes only. The vector may be changed as soon as this returns its task.
    /// </summary>
    public Task SaveAsync(Stream stream, CancellationToken cancellationToken = default) =>
        Snapshot().SaveAsync(stream, cancellationToken);

    /// <summary>Loads a vector, and hands over its <see cref="VectorHeader.Label"/> first.</summary>
    internal static RunLengthVector<T> LoadLabelled(Stream stream, Action<long?> onLabel) =>
        new(
            Transport.Result(
                VectorReader.LoadAsync<T>(Transport.Blocking(stream), Shape<T>.Instance.CreateBinder(), null, onLabel)
            )
        );

    private static async Task<RunLengthVector<T>> LoadAsync(
        SchemaBinder binder,
        Transport transport,
        IEqualityComparer<T>? comparer
    ) => new(await VectorReader.LoadAsync(transport, binder, comparer).ConfigureAwait(false));
}
