using Succinct.Internals.Files;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Parts;
using Succinct.RunLength.Internals.Records;

namespace Succinct.RunLength.Internals.Tables;

/// <summary>
/// A saved vector or a log, without the type that wrote it. Any type that fits its fields can have a view of it.
/// </summary>
internal abstract class StoredTable : IDisposable
{
    public abstract int Version { get; }

    /// <summary>That of the newest elements.</summary>
    public abstract Schema Schema { get; }

    /// <summary>The position of the first element.</summary>
    public abstract long Start { get; }

    public abstract long End { get; }

    /// <summary>The outermost fields that have stored values.</summary>
    public virtual IEnumerable<Field> Fields => Schema.Outermost;

    /// <summary>The files that hold the elements.</summary>
    protected abstract FilledFile[] Files { get; }

    /// <summary>The parts that are in no such file yet.</summary>
    protected virtual IEnumerable<EncodedPart> LooseParts => [];

    public static StoredTable Open(string path) =>
        Directory.Exists(path) ? new LogTable(new DiskFolder(path)) : new VectorTable(path);

    public abstract RunLengthView<T> View<T>(Shape<T> shape);

    /// <summary>The bytes of an outermost field's chunks. It reads the directory of every part.</summary>
    public long SizeOf(string name)
    {
        long bytes = LooseParts.Sum(part => NumbersIn(part.Schema).Sum(number => (long)part.Chunk(number).Count));
        foreach (FilledFile file in Files)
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
            Field? own = schema
                .Fields.Where(field => !schema.IsRecord || (field.Parent < 0 && schema.Matches(field.Name, name)))
                .MaxBy(field => field.Name == name);
            int first = Array.IndexOf(schema.Fields, own);
            return first < 0 ? [] : [.. Enumerable.Range(first, schema.Fields[first].Declared.ColumnCount)];
        }
    }

    public abstract void Dispose();
}
