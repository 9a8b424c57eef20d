using System.Globalization;
using System.Reflection;

namespace Succinct.Tests.Support;

/// <summary>Finds the checkout, and the real graphs that may lie in a folder 'shared' beside it.</summary>
internal static class Repository
{
    public static string Root { get; } =
        typeof(Repository)
            .Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
            .Single(attribute => attribute.Key == "RepositoryRoot")
            .Value!;

    /// <summary>The path of a shared file. The test is skipped where it is absent.</summary>
    public static string Shared(string name)
    {
        string path = Path.GetFullPath(Path.Join(Root, "..", "shared", name));
        Assert.SkipUnless(File.Exists(path), $"../shared/{name} is absent");
        return path;
    }

    public static List<Dictionary<string, string>> SharedTable(string name)
    {
        string[][] lines = [.. File.ReadLines(Shared(name)).Select(line => line.Split('\t'))];
        return [.. lines.Skip(1).Select(cells => lines[0].Zip(cells).ToDictionary(pair => pair.First, pair => pair.Second))];
    }

    public static long Number(this Dictionary<string, string> row, string column) =>
        long.Parse(row[column], CultureInfo.InvariantCulture);
}
