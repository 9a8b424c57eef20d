using Succinct.Internals.Files;
using Succinct.RunLength.CompilerServices;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Inspection;
using Succinct.RunLength.Internals.Log;
using Succinct.RunLength.Internals.Nested;
using Succinct.RunLength.Internals.Parts;
using Succinct.RunLength.Internals.Records;
using Succinct.RunLength.Internals.Saving;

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
    private readonly SavedVector? _saved;
    private readonly LogFollower? _follower;
    private LogState? _state;

    private RunLengthInspector(string path)
    {
        _follower = Directory.Exists(path) ? new LogFollower(new DiskFolder(path)) : null;
        _saved = _follower is null ? SavedVector.Open(path) : null;
        _state = _follower?.Refresh();
    }

    /// <summary>Whether it is a log, and not a saved vector.</summary>
    public bool IsLog => _follower is not null;

    /// <summary>The version of the format. A log may also hold parts of earlier ones.</summary>
    public int FormatVersion => _saved?.Version ?? _state!.Contents.Version;

    /// <summary>The name of the element type, or null for records, whose names are not stored.</summary>
    public string? TypeName => Schema.TypeName;

    /// <summary>The position of the first element, counted from the log's creation.</summary>
    public long StartPosition => _state?.Start ?? 0;

    /// <summary>The number of elements.</summary>
    public long Length => _saved?.Header.Length ?? _state!.End - _state.Start;

    /// <summary>The fields. A log has those of its latest writer, and then any others that its elements were stored with.</summary>
    /// <remarks>Elements that were stored without such a field have its default, or else null.</remarks>
    public IReadOnlyList<StoredField> Fields =>
        Schema.Named.Any()
            ? [.. Outermost.Select(own => new StoredField(own.Name, own.Kind.ToType(), own.IsNullable))]
            : [new StoredField(Schema.PlainName, null, IsNullable: false)];

    private Schema Schema => _saved?.Header.Schema ?? _state!.Contents.Manifest.Schema;

    private IEnumerable<Field> Outermost =>
        _state is LogState state && Schema.IsRecord
            ? Schema.Outermost.Concat(FieldsOfFiles(state)).DistinctBy(own => own.Name)
            : Schema.Outermost;

    /// <summary>Opens a saved vector, or the folder of a log.</summary>
    /// <exception cref="IOException">There is neither at the path, or the disk failed.</exception>
    /// <exception cref="InvalidDataException">It is something else, damaged or of a newer version.</exception>
    public static RunLengthInspector Open(string path)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        return new RunLengthInspector(path);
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
        if (!stored.Kind.IsNested())
        {
            return View(new NamedShape<T>(stored));
        }

        FieldType<T> type =
            UntypedType.Of(stored) as FieldType<T>
            ?? (stored.Kind == FieldKind.Binary ? FieldType.OfBytes(stored.IsNullable) as FieldType<T> : null)
            ?? throw new InvalidDataException(
                $"The field {name} is stored as {stored.TypeName}. Read it as {stored.Kind.ToType()}."
            );
        var sole = new SoleFieldAttribute<T>(stored.AcceptingNulls(), type);
        return View(new RecordShape<T>(sole, mayLackAll: true)).Field(sole.Field);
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
        FilledFile[] files;
        lock (_follower?.Gate ?? new object())
        {
            files = _saved is not null
                ? [_saved.Parts]
                :
                [
                    .. _state!
                        .Contents.Manifest.Files.Where(file => file.End.Position > _state.Start)
                        .Select(_follower!.Files.Fill),
                ];
        }

        long bytes = (_state?.Contents.Records ?? []).Sum(record =>
            NumbersIn(Schema).Sum(own => record.Part?.Chunk(own).Count ?? 0L)
        );
        foreach (FilledFile file in files)
        {
            int[] numbers = NumbersIn(file.File.Schema);
            for (long part = 0; numbers.Length > 0 && part < file.Count; part++)
            {
                bytes += numbers.Sum(number => file.File.SizeOf(file[part], number));
            }
        }

        return bytes;

        int[] NumbersIn(Schema schema)
        {
            int first = schema.IsRecord ? Array.FindIndex(schema.Fields, field => field.Name == name && field.Parent < 0) : 0;
            return first < 0 ? [] : [.. Enumerable.Range(first, schema.Fields[first].Declared.ColumnCount)];
        }
    }

    /// <summary>
    /// Waits until more of a log is flushed. From then on the inspector shows that too. Earlier views stay as they are.
    /// </summary>
    /// <exception cref="InvalidOperationException">It is a saved vector, which does not grow.</exception>
    public async Task WaitForMoreAsync(CancellationToken cancellationToken = default)
    {
        long end = _state?.End ?? throw new InvalidOperationException("A saved vector does not grow.");
        while ((_state = _follower!.Refresh()).End == end)
        {
            await Task.Delay(LogFollower.PollInterval, cancellationToken).ConfigureAwait(false);
        }
    }

    /// <summary>Closes the file.</summary>
    public void Dispose()
    {
        _saved?.Dispose();
        _follower?.Dispose();
    }

    /// <summary>The fields of the records in a log's files, the newest file first.</summary>
    private static IEnumerable<Field> FieldsOfFiles(LogState state) =>
        state
            .Contents.Manifest.Files.Where(file => file.End.Position > state.Start && file.Schema.IsRecord)
            .Reverse()
            .SelectMany(file => file.Schema.Outermost)
            .Select(field => field.Default is null ? field with { IsNullable = true, AcceptsNull = true } : field);

    private RunLengthView<T> View<T>(Shape<T> shape)
    {
        if (_saved is not null)
        {
            return _saved.View(shape, shape.CreateBinder());
        }

        lock (_follower!.Gate)
        {
            LogState state = _state!;
            var elements = new LogElements<T>(shape);
            elements.Start(state.Contents.Manifest, state.Start);
            elements.Load(state.Contents.Records, state.End);
            return elements.View(_follower, state);
        }
    }

    private Field Find(string name) =>
        !Fields.Any(field => field.Name == name)
            ? throw new ArgumentException(
                $"There is no field {name}. The fields are {string.Join(", ", Fields.Select(field => field.Name))}.",
                nameof(name)
            )
            : Outermost.FirstOrDefault(field => field.Name == name) ?? Schema.Fields[0];
}
