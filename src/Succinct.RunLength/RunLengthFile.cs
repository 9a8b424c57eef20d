using Microsoft.Win32.SafeHandles;
using Succinct.Internals.Serialization;
using Succinct.Internals.Storage;
using Succinct.RunLength.Internals.Saving;
using Succinct.RunLength.Internals.Sources;
using Succinct.RunLength.Internals.Summaries;

namespace Succinct.RunLength;

/// <summary>A saved vector that stays on disk. A query reads, and checks, only the parts of 8,192 runs that it needs.</summary>
/// <remarks>It holds nine parts at most, and a few bytes for each part that a sum or an extreme has covered. Thread-safe.</remarks>
public sealed class RunLengthFile<T> : IDisposable
{
    private readonly FileStream _stream;
    private readonly RunSource<T> _source;

    private RunLengthFile(FileStream stream, RunLengthView<T> view)
    {
        _stream = stream;
        _source = view.Source;
        View = view;
    }

    /// <summary>The elements. The view and its slices can be read until the file is disposed.</summary>
    public RunLengthView<T> View { get; }

#pragma warning disable CA1000 // The element type cannot be inferred from a path, so callers name it either way.
    /// <summary>Opens a file that holds one saved vector and nothing else. One of format version 1 is loaded whole.</summary>
    /// <exception cref="InvalidDataException">The file is truncated, damaged, of a newer version or of another type.</exception>
    /// <exception cref="NotSupportedException"><typeparamref name="T"/> is neither unmanaged nor <see cref="string"/>.</exception>
    public static RunLengthFile<T> Open(string path)
#pragma warning restore CA1000
    {
        ValueFormat<T>.RequireSupported();
        var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read | FileShare.Delete);
        try
        {
            SafeFileHandle handle = stream.SafeFileHandle;
            int version = SavedFile.ReadVersion(handle, SavedKind.RunLengthVector);
            return new RunLengthFile<T>(
                stream,
                version > 1 ? ViewOf(handle, version) : RunLengthVector<T>.Load(stream).Snapshot()
            );
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    /// <summary>Closes the file.</summary>
    public void Dispose()
    {
        _source.Close();
        _stream.Dispose();
    }

    private static RunLengthView<T> ViewOf(SafeFileHandle handle, int version)
    {
        var file = new SavedFile(handle, version, SavedKind.RunLengthVector);
        VectorSummary summary = VectorFormat<T>.ReadSummary(file.FirstPart, version);
        return new RunLengthView<T>(
            new FileSource<T>(file, summary),
            0,
            summary.Length,
            0,
            summary.RunCount,
            new SummaryCache(PackedPage.Shift, 0)
        );
    }
}
