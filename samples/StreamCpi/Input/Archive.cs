using Succinct.Graphs;

namespace StreamCpi.Input;

/// <summary>Finds the one graph in an archive that is read front to back, among the notes that downloads come with.</summary>
internal sealed class Archive(string kind, string? tempFolder)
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

    public Stream OpenGraph(IEnumerable<Entry> entries, out string name)
    {
        IEnumerator<Entry> graphs = WithoutCompanions(entries.Where(entry => !IsNote(entry.Name))).GetEnumerator();
        name = UnpackedStream.Guard(kind, graphs.MoveNext)
            ? graphs.Current.Name
            : throw new GraphFormatException(0, $"the {kind} archive holds no graph");
        return new UnpackedStream(kind, OnlyOne(graphs));
    }

    /// <summary>What follows the folder's name in a file's name: SuiteSparse has NAME/NAME.mtx and NAME/NAME_more.txt.</summary>
    private static string? AfterFolderName(string path) =>
        path.Split('/') is [.., { Length: > 0 } folder, var file] && file.StartsWith(folder, StringComparison.Ordinal)
            ? file[folder.Length..]
            : null;

    /// <summary>A file that is named like a matrix's companion is set aside, in case no such matrix comes.</summary>
    private IEnumerable<Entry> WithoutCompanions(IEnumerable<Entry> entries)
    {
        List<string> aside = [];
        FileStream? first = null;
        bool hasMatrix = false;
        try
        {
            foreach (Entry entry in entries)
            {
                if (AfterFolderName(entry.Name) is ['_', ..] && Path.GetExtension(entry.Name) is ".mtx" or ".txt")
                {
                    first ??= hasMatrix ? null : UnpackedStream.CopyToFile(new UnpackedStream(kind, [entry.Open()]), tempFolder);
                    aside.Add(entry.Name);
                    continue;
                }

                hasMatrix |= AfterFolderName(entry.Name) == ".mtx";
                yield return entry;
            }

            foreach (string name in hasMatrix ? [] : aside)
            {
                yield return new Entry(name, () => first!);
            }
        }
        finally
        {
            first?.Dispose();
        }
    }

    private IEnumerable<Stream> OnlyOne(IEnumerator<Entry> graphs)
    {
        using (graphs)
        {
            Entry first = graphs.Current;
            yield return first.Open();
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
            NotePrefixes.Any(prefix =>
                name.StartsWith(prefix, StringComparison.OrdinalIgnoreCase)
                && (prefix.EndsWith('.') || !char.IsLetter(name.ElementAtOrDefault(prefix.Length)))
                && (prefix == "." || Path.GetExtension(name) is not (".mtx" or ".edges" or ".graph"))
            ) || NoteSuffixes.Any(suffix => name.EndsWith(suffix, StringComparison.OrdinalIgnoreCase))
        );

    internal sealed record Entry(string Name, Func<Stream> Open);
}
