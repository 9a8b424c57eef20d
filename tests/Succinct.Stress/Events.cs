using Succinct.RunLength;

namespace Succinct.Stress;

[RunLengthRecord]
internal sealed partial record Origin(string Host, int Port);

[RunLengthRecord]
internal sealed partial record Event(
    [property: RunLengthIndexed] long Id,
    Origin? From,
    List<Origin> Hops,
    Dictionary<string, byte[]> Files
);

/// <summary>Logs events with nested fields and finds them again. Under Native AOT it shows that none needs the JIT.</summary>
internal static class Events
{
    public static void Find(string folder)
    {
        using (var log = RunLengthLog<Event>.Open(folder))
        {
            for (int i = 0; i < 9000; i++)
            {
                log.Add(new Event(i * 7919 % 9000, i % 2 == 0 ? null : new("a", i), [new("b", i)], new() { ["c"] = [(byte)i] }));
            }
        }

        using var reader = RunLengthLogReader<Event>.Open(folder);
        using var data = RunLengthInspector.Open(folder);
        Event found = reader.Query().Where(Event.Fields.Id.Is(7919)).Single();
        if (
            found is not { From.Port: 1, Hops: [{ Host: "b" }] }
            || found.Files["c"] is not [1]
            || reader.Query().Where(Event.Fields.From.Field(Origin.Fields.Port).Below(1024)).LongCount() != 512
            || data.Field<object>("Hops")[5] is not object[] { Length: 1 }
        )
        {
            throw new InvalidOperationException("The events have not come back.");
        }
    }
}
