using Succinct.RunLength;

namespace Succinct.Benchmarks.Containers;

/// <summary>
/// The work that is timed on a column. It uses only what every release has, so it can be loaded beside any of them.
/// </summary>
internal static class Workloads
{
    public static string[] Names => ["Read", "`Add`", "`CopyTo`", "`foreach`", "`Save`", "`Load`"];

    public static Func<object?>[] For<T>(T[] values)
    {
        RunLengthVector<T> vector = Build(values);
        vector.TrimExcess();
        long[] queries = Sequences.Queries(values.Length);
        var copy = new T[values.Length];
        var saved = new MemoryStream();
        vector.Save(saved);
        return
        [
            () => Read(vector, queries),
            () => Build(values),
            () => Copy(vector, copy),
            () => Walk(vector),
            () => Save(vector),
            () => RunLengthVector<T>.Load(new MemoryStream(saved.GetBuffer())),
        ];
    }

    private static RunLengthVector<T> Build<T>(T[] values)
    {
        var vector = new RunLengthVector<T>();
        foreach (T value in values)
        {
            vector.Add(value);
        }

        return vector;
    }

    private static T[] Read<T>(RunLengthVector<T> vector, long[] queries)
    {
        var latest = new T[16];
        for (int i = 0; i < queries.Length; i++)
        {
            latest[i % 16] = vector[queries[i]];
        }

        return latest;
    }

    private static T[] Copy<T>(RunLengthVector<T> vector, T[] copy)
    {
        vector.CopyTo(copy);
        return copy;
    }

    private static T[] Walk<T>(RunLengthVector<T> vector)
    {
        var latest = new T[1];
        foreach (T value in vector)
        {
            latest[0] = value;
        }

        return latest;
    }

    private static Stream Save<T>(RunLengthVector<T> vector)
    {
        vector.Save(Stream.Null);
        return Stream.Null;
    }
}
