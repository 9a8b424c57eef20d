using Succinct.RunLength;

[RunLengthRecord]
internal partial record struct Reading(DateTime Time, string Sensor, double? Celsius, DayOfWeek Day);

/// <summary>A log and a saved vector that use nothing that the last release lacks.</summary>
internal static class StoredData
{
    /// <summary>Checks both, and adds to them. Each run gives the log a smaller cap.</summary>
    public static void Extend(string folder)
    {
        string saved = Path.Join(folder, "saved");
        RunLengthVector<Reading> vector = File.Exists(saved) ? RunLengthVector<Reading>.Load(saved) : [];
        var options = new RunLengthLogOptions { MaxBytes = vector.Length == 0 ? null : (1 << 20) - vector.Length };
        using var log = RunLengthLog<Reading>.Open(Path.Join(folder, "log"), options);
        if (
            !vector.SequenceEqual(Readings(0, vector.Length)) || !log.Snapshot().SequenceEqual(vector.Skip((int)log.RemovedCount))
        )
        {
            throw new InvalidDataException($"What is stored in '{folder}' has changed.");
        }

        Reading[] more = [.. Readings(vector.Length, 70_000)];
        log.AddRange(more);
        vector.AddRange(more);
        vector.Save(saved);
    }

    /// <summary>Prints why a saved vector and a log cannot be read, opened for writing or repaired.</summary>
    public static void Refuse(string saved, string log)
    {
        Action[] attempts =
        [
            () => RunLengthVector<Reading>.Load(saved),
            () => RunLengthLog<Reading>.Open(log).Dispose(),
            () => RunLengthInspector.Salvage(log, log + ".repaired"),
        ];
        foreach (Action attempt in attempts)
        {
            try
            {
                attempt();
            }
            catch (InvalidDataException exception)
            {
                Console.WriteLine(exception.Message);
            }
        }
    }

    private static IEnumerable<Reading> Readings(long start, long count) =>
        Enumerable
            .Range((int)start, (int)count)
            .Select(i => new Reading(
                DateTime.UnixEpoch.AddSeconds(i),
                $"s{i % 3}",
                i % 7 == 0 ? null : (long)i * i % 1_000_003 / 10.0,
                (DayOfWeek)(i / 1000 % 7)
            ));
}
