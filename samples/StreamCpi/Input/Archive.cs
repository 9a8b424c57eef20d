using Succinct.Graphs;

namespace StreamCpi.Input;

/// <summary>Finds the one graph in an archive that is read front to back, among the notes that downloads come with.</summary>
internal static class Archive
{
    private static readonly string[] NotePrefixes =
    [
        ".",
        "readme",
        "license",
        "licence",
        "copying",
        "citation",
        "changelog",
        "notes",
        "meta.",
        "ent.",
        "rel.",
    ];
    private static readonly string[] NoteSuffixes =
    [
        ".md",
        ".html",
        ".htm",
        ".pdf",
        ".png",
        ".json",
        ".bib",
        ".node_labels",
        ".types",
        "_coord.mtx",
        "_b.mtx",
        "_x.mtx",
    ];

    public static Stream OpenGraph(string kind, IEnumerable<Entry> entries, out string name)
    {
        IEnumerator<Entry> graphs = entries.Where(entry => !IsNote(entry.Name)).GetEnumerator();
        name = UnpackedStream.Guard(kind, graphs.MoveNext)
            ? graphs.Current.Name
            : throw new GraphFormatException(0, $"the {kind} archive holds no graph");
        return new UnpackedStream(kind, OnlyOne(kind, graphs));
    }

    private static IEnumerable<Stream> OnlyOne(string kind, IEnumerator<Entry> graphs)
    {
        using (graphs)
        {
            Entry first = graphs.Current;
            yield return first.Data;
            if (graphs.MoveNext())
            {
                throw new GraphFormatException(
                    0,
                    $"the {kind} archive holds both '{first.Name}' and '{graphs.Current.Name}': unpack the one to read"
                );
            }
        }
    }

    private static bool IsNote(string path) =>
        Path.GetFileName(path) is string name
        && (
            NotePrefixes.Any(prefix => name.StartsWith(prefix, StringComparison.OrdinalIgnoreCase))
            || NoteSuffixes.Any(suffix => name.EndsWith(suffix, StringComparison.OrdinalIgnoreCase))
        );

    internal sealed record Entry(string Name, Stream Data);
}
