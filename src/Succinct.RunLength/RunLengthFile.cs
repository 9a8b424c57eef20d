using Succinct.RunLength.Internals.Records;
using Succinct.RunLength.Internals.Tables;

namespace Succinct.RunLength;

/// <summary>A saved vector that stays on disk. A query reads, and checks, only the parts of 8,192 runs that it needs.</summary>
/// <remarks>It keeps a few decoded parts of each field that has been read. Thread-safe.</remarks>
public sealed class RunLengthFile<T> : IDisposable
{
    private readonly VectorTable _table;

    private RunLengthFile(VectorTable table, RunLengthView<T> view) => (_table, View) = (table, view);

    /// <summary>The elements. The view and its slices can be read until the file is disposed.</summary>
    public RunLengthView<T> View { get; }

#pragma warning disable CA1000 // The element type cannot be inferred from a path, so callers name it either way.
    /// <summary>Opens a file that holds one saved vector and nothing else. One of format version 1 is loaded whole.</summary>
    /// <exception cref="InvalidDataException">The file is truncated, damaged, of a newer version or of another type.</exception>
    /// <exception cref="NotSupportedException"><typeparamref name="T"/> is no record, no string and not unmanaged.</exception>
    public static RunLengthFile<T> Open(string path)
#pragma warning restore CA1000
    {
        // A type that cannot be saved is refused whatever the path.
        _ = Shape<T>.Instance.Schema;
        var table = new VectorTable(path);
        try
        {
            return new RunLengthFile<T>(table, table.View(Shape<T>.Instance));
        }
        catch
        {
            table.Dispose();
            throw;
        }
    }

    /// <summary>Starts a query of all elements.</summary>
    public RunLengthQuery<T> Query() => View.Query();

    /// <summary>Closes the file.</summary>
    public void Dispose() => _table.Dispose();
}
