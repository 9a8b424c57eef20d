using Succinct.Internals.Files;
using Succinct.RunLength.CompilerServices;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Inspection;
using Succinct.RunLength.Internals.Log;
using Succinct.RunLength.Internals.Nested;
using Succinct.RunLength.Internals.Records;
using Succinct.RunLength.Internals.Saving;
using Succinct.RunLength.Internals.Tables;

namespace Succinct.RunLength;

/// <summary>A field as a file or a log describes it. Immutable.</summary>
/// <param name="Name">Its name. An element that is no record and no struct has one field, <c>Value</c>.</param>
/// <param name="Type">
/// The type of its values, an enum's being its integers. It is null for bytes that only their own type can read.
/// For a nested record, a list or a dictionary it is <see cref="object"/>.
/// </param>
/// <param name="IsNullable">Whether it was declared nullable.</param>
public sealed record StoredField(string Name, Type? Type, bool IsNullable);

/// <summary>Elements that cannot be read. Immutable.</summary>
/// <param name="File">The path of the damaged file.</param>
/// <param name="Start">The position of the first, counted as <see cref="RunLengthView{T}.StartPosition"/> is.</param>
/// <param name="End">The position after the last, or null if the damage hides how many there were.</param>
/// <param name="Cause">What is wrong, in a sentence.</param>
public sealed record Damage(string File, long Start, long? End, string Cause);

/// <summary>
/// Reads a saved vector or a log by the names of its fields, without the type that wrote it. It changes nothing.
/// </summary>
/// <remarks>It works beside a log's writer, and shows what was flushed when it was opened. Its views are thread-safe.</remarks>
public sealed partial class RunLengthInspector : IDisposable
{
    private readonly StoredTable _table;

    private RunLengthInspector(StoredTable table) => _table = table;

    /// <summary>Whether it is a log, and not a saved vector.</summary>
    public bool IsLog => _table is LogTable;

    /// <summary>The version of the format. A log may also hold parts of earlier ones.</summary>
    public int FormatVersion => _table.Version;

    /// <summary>The name of the element type, or null for records, whose names are not stored.</summary>
    public string? TypeName => _table.Schema.TypeName;

    /// <summary>The position of the first element, counted from the log's creation.</summary>
    public long StartPosition => _table.Start;

    /// <summary>The number of elements.</summary>
    public long Length => _table.End - _table.Start;

    /// <summary>
    /// The fields. A log has those of its latest writer, and then any others that its elements were stored with.
    /// </summary>
    /// <remarks>Elements that were stored without such a field have its default, or else null.</remarks>
    public IReadOnlyList<StoredField> Fields =>
        _table.Schema.Named.Any()
            ? [.. _table.Fields.Select(own => new StoredField(own.Name, own.Kind.ToType(), own.IsNullable))]
            : [new StoredField(Schema.PlainName, null, IsNullable: false)];

    /// <summary>Opens a saved vector, or the folder of a log.</summary>
    /// <exception cref="IOException">There is neither at the path, or the disk failed.</exception>
    /// <exception cref="InvalidDataException">It is something else, damaged or of a newer version.</exception>
    public static RunLengthInspector Open(string path)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        return new RunLengthInspector(StoredTable.Open(path));
    }

    /// <summary>Reads and checks every byte of a saved vector or a log that a value depends on.</summary>
    /// <param name="path">The file or the folder.</param>
    /// <param name="progress">Is told the share that is done, from 0 to 1.</param>
    /// <param name="cancellationToken">Ends the checking.</param>
    /// <returns>What is damaged. It is empty if all is well.</returns>
    /// <inheritdoc cref="Open" path="/exception"/>
    public static IReadOnlyList<Damage> Verify(
        string path,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        if (Directory.Exists(path))
        {
            return new LogSurvey(new DiskFolder(path), progress, cancellationToken).Verify();
        }

        using IFile file = SavedVector.OpenFile(path);
        return VectorSurvey.Verify(file, path, progress, cancellationToken);
    }

    /// <inheritdoc cref="Verify(string, IProgress{double}?, CancellationToken)"/>
    public static IReadOnlyList<Damage> Verify(string path, IProgress<double>? progress) =>
        Verify(path, progress, CancellationToken.None);

    /// <summary>Copies every part that is whole to a new saved vector or log. That appears whole or not at all.</summary>
    /// <remarks>The elements after a lost part move up, so in the copy they have lower positions.</remarks>
    /// <param name="path">The file or the folder.</param>
    /// <param name="newPath">Where nothing is yet.</param>
    /// <param name="progress">Is told the share that is done, from 0 to 1.</param>
    /// <param name="cancellationToken">Ends the copying, which then leaves nothing behind.</param>
    /// <returns>What the copy lacks, by the positions of the original.</returns>
    /// <inheritdoc cref="Open" path="/exception"/>
    public static IReadOnlyList<Damage> Salvage(
        string path,
        string newPath,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        ArgumentException.ThrowIfNullOrEmpty(newPath);
        if (Directory.Exists(path))
        {
            return new LogSurvey(new DiskFolder(path), progress, cancellationToken).Salvage(newPath);
        }

        using IFile file = SavedVector.OpenFile(path);
        return VectorSurvey.Salvage(file, path, newPath, progress, cancellationToken);
    }

    /// <inheritdoc cref="Salvage(string, string, IProgress{double}?, CancellationToken)"/>
    public static IReadOnlyList<Damage> Salvage(string path, string newPath, IProgress<double>? progress) =>
        Salvage(path, newPath, progress, CancellationToken.None);

    /// <summary>
    /// A view of one field, in its own type or in one that holds all its values. It can be read until this is disposed.
    /// </summary>
    /// <remarks>
    /// A nested field is read as <see cref="object"/>. A list is then an <c>object?[]</c>, and a record or a dictionary a
    /// <c>Dictionary&lt;string, object?&gt;</c>.
    /// </remarks>
    /// <exception cref="ArgumentException">There is no field of that name.</exception>
    /// <exception cref="InvalidDataException">The field cannot be read as <typeparamref name="T"/>.</exception>
    public RunLengthView<T> Field<T>(string name)
    {
        Field stored = Find(name);
        string[] siblings = [.. _table.Schema.Outermost.Select(own => own.Name)];
        if (!stored.Kind.IsNested())
        {
            return _table.View(new NamedShape<T>(stored, siblings));
        }

        FieldType<T> type =
            UntypedType.Of(stored) as FieldType<T>
            ?? (stored.Kind == FieldKind.Binary ? FieldType.OfBytes(stored.IsNullable) as FieldType<T> : null)
            ?? throw new InvalidDataException(
                $"The field {name} is stored as {stored.TypeName}. Read it as {stored.Kind.ToType()}."
            );
        var sole = new SoleFieldAttribute<T>(stored.AcceptingNulls(), type);
        return _table.View(new RecordShape<T>(sole, siblings)).Field(sole.Field);
    }

    /// <summary>A field's type in words, such as <c>Int32?</c> or <c>List&lt;(String Host, Int32 Port)&gt;</c>.</summary>
    /// <exception cref="ArgumentException">There is no field of that name.</exception>
    public string TypeNameOf(string name) => Find(name).TypeName;

    /// <summary>
    /// The bytes that a field's values take. It reads the directory of every part. The members of a struct share theirs.
    /// </summary>
    /// <exception cref="ArgumentException">There is no field of that name.</exception>
    public long SizeOf(string name)
    {
        Find(name);
        return _table.SizeOf(name);
    }

    /// <summary>
    /// Waits until more of a log is flushed. From then on the inspector shows that too. Earlier views stay as they are.
    /// </summary>
    /// <exception cref="InvalidOperationException">It is a saved vector, which does not grow.</exception>
    public async Task WaitForMoreAsync(CancellationToken cancellationToken = default)
    {
        LogTable log = _table as LogTable ?? throw new InvalidOperationException("A saved vector does not grow.");
        long end = log.End;
        log.Refresh();
        while (log.End == end)
        {
            await Task.Delay(LogFollower.PollInterval, cancellationToken).ConfigureAwait(false);
            log.Refresh();
        }
    }

    /// <summary>Closes the file.</summary>
    public void Dispose() => _table.Dispose();

    /// <summary>Bytes that nothing describes are the one field <c>Value</c>.</summary>
    private Field Find(string name) =>
        _table.Fields.FirstOrDefault(field => field.Name == name)
        ?? (
            Fields.Any(field => field.Name == name)
                ? _table.Schema.Fields[0]
                : throw new ArgumentException(
                    $"There is no field {name}. The fields are {string.Join(", ", Fields.Select(field => field.Name))}.",
                    nameof(name)
                )
        );
}
