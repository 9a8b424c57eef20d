using Succinct.RunLength.CompilerServices;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Nested;
using Succinct.RunLength.Internals.Parts;

namespace Succinct.RunLength.Internals.Inspection;

/// <summary>Reads all values of a part whose checksums hold, to see that they are values.</summary>
internal static class PartCheck
{
    /// <exception cref="InvalidDataException">They are not.</exception>
    public static void Decode(EncodedPart part)
    {
        int first = 0;
        foreach (Field declared in part.Schema.Declared)
        {
            RunBatch[] batches = [.. Enumerable.Range(0, declared.ColumnCount).Select(_ => new RunBatch())];
            for (int i = 0; i < batches.Length; i++)
            {
                part.Decode(first + i, batches[i]);
            }

            if (declared.Children.Length > 0)
            {
                Join(part, UntypedType.Of(declared), first, batches);
            }

            Array.ForEach(batches, batch => batch.Dispose());
            first += batches.Length;
        }
    }

    /// <summary>Puts one value together wherever a run of any of its stored fields starts.</summary>
    private static void Join(EncodedPart part, FieldType<object?> type, int first, RunBatch[] batches)
    {
        var row = new RowUnpacker(part.Schema.Fields);
        for (long position = part.Start, next; position < part.End; position = next)
        {
            next = part.End;
            for (int i = 0; i < batches.Length; i++)
            {
                int run = batches[i].RunAt(position);
                row.Set(first + i, batches[i].HeadAt(run, part.Schema.Fields[first + i].Kind));
                next = Math.Min(next, batches[i].EndOf(run));
            }

            row.Join(type, first, batches.Length);
        }
    }
}
