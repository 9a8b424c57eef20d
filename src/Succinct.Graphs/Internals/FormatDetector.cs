using Succinct.Graphs.Internals.Detection;
using Succinct.Graphs.Internals.EdgeLists;
using Succinct.Graphs.Internals.Metis;
using Succinct.Graphs.Internals.Parhip;
using Succinct.Graphs.Internals.WebGraph;

namespace Succinct.Graphs.Internals;

/// <summary>Asks the formats in order, for each kind of sign in order.</summary>
internal static class FormatDetector
{
    private static readonly KnownFormat[] Formats =
    [
        WebGraphReader.Format,
        ParhipReader.Format,
        MetisSigns.Format,
        MatrixMarketReader.Format,
        DimacsReader.Format,
        AdjacencyListReader.Format,
        EdgeListReader.Format,
    ];

    /// <exception cref="GraphFormatException">The input is in a format that is not read, or could be in either of two.</exception>
    public static KnownFormat Detect(Evidence input)
    {
        if (input.Options.Format != GraphFormat.Detect)
        {
            return Formats.Single(format => format.Format == input.Options.Format);
        }

        KnownFormat? found = First(format => format.HasSignature)
            ?? (input.Options is { Columns: not null } or { Delimiter: not null } ? EdgeListReader.Format : null)
            ?? ForeignFormats.RefuseByContent(input)
            ?? First(format => format.IsDeclared)
            ?? Array.Find(Formats, format => format.Extensions.Contains(input.Extension));
        input.IsGuessed = found is null;
        return found
            ?? ForeignFormats.RefuseByName(input)
            ?? First(format => format.Fits)
            ?? First(format => format.Resembles)
            ?? EdgeListReader.Format;

        KnownFormat? First(Func<KnownFormat, Predicate<Evidence>?> sign) =>
            Array.Find(Formats, format => sign(format)?.Invoke(input) == true);
    }
}
