using Succinct.Internals.Files;
using Succinct.Internals.Serialization;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Manifests;
using Succinct.RunLength.Internals.Parts;
using Succinct.RunLength.Internals.Saving;
using Succinct.RunLength.Internals.Tables;
using Succinct.RunLength.Internals.Writing;

namespace Succinct.RunLength;

/// <summary>Writes columns of values to a saved vector or a log, without a type for their rows. Not thread-safe.</summary>
/// <remarks>
/// The rows wait in a hidden file, compressed, so memory is bounded. The target gets all of them at <see cref="Commit"/>, or
/// none.
/// </remarks>
public sealed class RunLengthTableWriter : IDisposable
{
    private readonly string _path;
    private readonly Schema _schema;

    /// <summary>The place of each of <see cref="Fields"/> in the schema.</summary>
    private readonly int[] _numbers;
    private readonly NullSurvey[] _surveys;
    private readonly LogExtender? _log;
    private readonly PartSpool _spool;
    private readonly TableEncoder _encoder;
    private bool _isOpen = true;

    /// <param name="path">A saved vector if it ends in <c>.rlv</c>, and else a log. A log that exists is appended to.</param>
    /// <param name="fields">The columns' fields. For a log that exists they come from <see cref="FieldsFor"/>.</param>
    /// <exception cref="IOException">The path is taken by something else, or another writer has the log.</exception>
    /// <exception cref="InvalidDataException">The fields are not the log's.</exception>
    /// <exception cref="NotSupportedException">Two fields have one name, or they are nested too deeply.</exception>
    public RunLengthTableWriter(string path, IEnumerable<TableField> fields)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        ArgumentNullException.ThrowIfNull(fields);
        Fields = [.. fields];
        ArgumentOutOfRangeException.ThrowIfZero(Fields.Count, nameof(fields));
        _path = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        Schema? existing = SchemaOfLog(_path);
        _schema = existing ?? new Schema(null, [.. Fields.Select(own => own.Stored)]) { IsImported = true };
        _numbers = Match(_schema, [.. Fields.Select(own => own.Name)]);
        _surveys = Array.ConvertAll(_numbers, number => new NullSurvey(_schema.Declared[number], _schema.Declared[number].Name));
        if (
            Fields.Where((own, index) => !own.Stored.Equals(_schema.Declared[_numbers[index]])).FirstOrDefault()
            is TableField other
        )
        {
            throw new InvalidDataException($"The log's field {other.Name} is not {other.Stored.TypeName}.");
        }

        if (existing is null && !IsVector(_path))
        {
            // A folder that is taken is refused now, and not after all the work.
            new LogBuilder(_path, _schema).Dispose();
        }

        _log = existing is null ? null : new LogExtender(new DiskFolder(_path), existing);
        try
        {
            _spool = new PartSpool(existing is null ? _path + ".rows" : Path.Join(_path, "rows"));
        }
        catch
        {
            _log?.Dispose();
            throw;
        }

        _encoder = new TableEncoder(_schema, _spool.Add);
    }

    /// <summary>The field of each column.</summary>
    public IReadOnlyList<TableField> Fields { get; }

    /// <summary>The rows that have been added.</summary>
    public long Length { get; private set; }

    /// <summary>
    /// A log's field for each of some columns, by its name in any letter case. It is null if the path has no log.
    /// </summary>
    /// <remarks>The log's other fields will get their defaults, or null.</remarks>
    /// <exception cref="InvalidDataException">A column has no field, or a field that needs a value has no column.</exception>
    /// <exception cref="NotSupportedException">
    /// The log's elements are structs without fields, or its format is older than 4.
    /// </exception>
    public static IReadOnlyList<TableField>? FieldsFor(string path, IEnumerable<string> columns)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        ArgumentNullException.ThrowIfNull(columns);
        return SchemaOfLog(path) is Schema schema
            ? Array.ConvertAll(Match(schema, [.. columns]), number => new TableField(schema.Declared[number]))
            : null;
    }

    /// <summary>Adds rows. After an exception, the writer can only be disposed of.</summary>
    /// <param name="columns">
    /// An array for each of <see cref="Fields"/>. For a struct it is of the nullable type, as <c>int?[]</c>.
    /// </param>
    /// <param name="count">How many values of each to take.</param>
    /// <exception cref="InvalidDataException">A value does not fit its field. The message names both.</exception>
    public void AddRange(IReadOnlyList<Array> columns, int count)
    {
        ArgumentNullException.ThrowIfNull(columns);
        ArgumentOutOfRangeException.ThrowIfNotEqual(columns.Count, Fields.Count, nameof(columns));
        ArgumentOutOfRangeException.ThrowIfGreaterThan((uint)count, (uint)columns.Min(column => column.Length), nameof(count));
        BeginStep();
        var all = new Array?[_schema.Declared.Length];
        for (int column = 0; column < columns.Count; column++)
        {
            _surveys[column].AddRange(columns[column], count, Length);
            all[_numbers[column]] = columns[column];
        }

        _encoder.AddRange(all, count);
        Length += count;
        _isOpen = true;
    }

    /// <summary>
    /// Puts all rows into the target, and returns once they are on the disk. A saved vector that exists is replaced.
    /// </summary>
    /// <param name="cancellationToken">Ends the writing, which then leaves the target's elements as they were.</param>
    public void Commit(CancellationToken cancellationToken = default)
    {
        BeginStep();
        _encoder.Flush();
        Schema schema = _log is null
            ? new Schema(null, Array.ConvertAll(_surveys, survey => survey.Result)) { IsImported = true }
            : _schema;
        IEnumerable<EncodedPart> parts = _spool.Read(schema, cancellationToken);
        if (_log is not null)
        {
            _log.Append(parts);
        }
        else if (IsVector(_path))
        {
            var header = new VectorHeader(schema.Version, schema, LearnedBitVectorOptions.Default, Length, RunCount: -1);
            Draft.Write(_path, stream => Transport.Wait(VectorWriter.WriteAsync(Transport.Blocking(stream), header, parts)));
        }
        else
        {
            using var builder = new LogBuilder(_path, schema);
            foreach (EncodedPart part in parts)
            {
                builder.Append(part);
            }

            builder.Commit(tail: [], Length, tailRun: -1, removedCount: 0, History.Of(History.NewId()), arrivals: null);
        }
    }

    /// <summary>Removes the hidden file, and lets other writers have the log.</summary>
    public void Dispose()
    {
        _isOpen = false;
        _encoder.Dispose();
        _spool.Dispose();
        _log?.Dispose();
    }

    private static bool IsVector(string path) => path.EndsWith(".rlv", StringComparison.OrdinalIgnoreCase);

    private static Schema? SchemaOfLog(string path)
    {
        if (IsVector(path) || !File.Exists(Path.Join(path, Manifest.Name)))
        {
            return null;
        }

        using var log = new LogTable(new DiskFolder(path));
        return log.Schema.Fields[0].Kind == FieldKind.Bytes || Envelope.IsLegacy(log.Version)
            ? throw new NotSupportedException(
                $"The log in '{path}' does not store {log.Schema.TypeName} by its fields, so only a program with that "
                    + "type can add to it."
            )
            : log.Schema;
    }

    /// <summary>The number of each column's field.</summary>
    private static int[] Match(Schema schema, string[] columns)
    {
        string[] names = Array.ConvertAll(schema.Declared, own => own.Name);
        if (!schema.IsRecord && columns.Length == 1)
        {
            return [0];
        }

        int[] found = Array.ConvertAll(names, name => NameLookup.ColumnOf(name, names, columns));
        int[] numbers = [.. columns.Select((_, column) => Array.IndexOf(found, column))];
        if (Array.IndexOf(numbers, -1) is >= 0 and int stray)
        {
            throw new InvalidDataException(
                $"The log has no field for the column {columns[stray]}. It has {string.Join(", ", names)}."
            );
        }

        Field? missing = schema
            .Declared.Where((own, number) => found[number] < 0 && !own.AcceptsNull && own.Default is null)
            .FirstOrDefault();
        return missing is null
            ? numbers
            : throw new InvalidDataException($"There is no column for the log's field {missing.Name}, which needs a value.");
    }

    /// <summary>A step that fails leaves some columns longer than others, so the writer stays closed.</summary>
    private void BeginStep()
    {
        if (!_isOpen)
        {
            throw new InvalidOperationException("The writer has been committed or disposed of, or has failed.");
        }

        _isOpen = false;
    }
}
