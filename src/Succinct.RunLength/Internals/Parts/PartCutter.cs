using Succinct.RunLength.Internals.Fields;

namespace Succinct.RunLength.Internals.Parts;

/// <summary>Cuts a part into smaller ones.</summary>
internal static class PartCutter
{
    /// <summary>The same elements as parts of at most so many bytes, or else of one run in each field.</summary>
    public static List<EncodedPart> Cut(EncodedPart part, long mostBytes)
    {
        if (part.Bytes.Count <= mostBytes)
        {
            return [part];
        }

        RunBatch[] fields = Array.ConvertAll(part.Schema.Fields, _ => new RunBatch());
        for (int number = 0; number < fields.Length; number++)
        {
            part.Decode(number, fields[number]);
        }

        using var encoder = new PartEncoder(part.Schema);
        List<EncodedPart> parts = [];
        Halve(part.Start, part.End);
        Array.ForEach(fields, batch => batch.Dispose());
        return parts;

        void Halve(long start, long end)
        {
            EncodedPart own = encoder.Encode(
                (number, batch) =>
                    fields[number]
                        .CopyTo(start, end, RunBatch.MaxRuns, part.Schema.Fields[number].Kind == FieldKind.String, batch)
            );
            RunBatch busiest = fields.MaxBy(batch => batch.RunAt(end - 1) - batch.RunAt(start))!;
            int first = busiest.RunAt(start);
            int last = busiest.RunAt(end - 1);
            if (own.Bytes.Count <= mostBytes || first == last)
            {
                parts.Add(own.Detach() with { FirstRun = part.FirstRun < 0 ? -1 : part.FirstRun + first });
                return;
            }

            long middle = busiest.EndOf((first + last) / 2);
            Halve(start, middle);
            Halve(middle, end);
        }
    }
}
