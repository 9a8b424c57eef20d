using System.Globalization;
using System.Text;
using System.Text.Json;
using Succinct.Graphs;
using Succinct.IO;
using Succinct.Partitioning;

namespace StreamCpi.Terminal;

/// <summary>A command's figures, gathered once and printed either for people or as one JSON object.</summary>
internal sealed class Report
{
    private readonly List<Action<Utf8JsonWriter>> _fields = [];
    private readonly StringBuilder _lines = new();

    public static string Bytes(long bytes) =>
        bytes < 1 << 10 ? $"{bytes} B"
        : bytes < 1 << 20 ? $"{bytes / 1024.0:F1} kB"
        : $"{bytes / 1048576.0:F1} MB";

    public static Report OfGraph(long nodes, long edges, DroppedEdges dropped, IReadOnlyList<string>? columns) =>
        new Report()
            .Field("nodes", nodes)
            .Field("edges", edges)
            .Line("Graph", $"{nodes:N0} nodes, {edges:N0} edges")
            .Field("columns", columns)
            .Line("Columns", columns is null ? null : string.Join(",", columns))
            .Field("droppedLoops", dropped.Loops)
            .Field("droppedReversed", dropped.Reversed)
            .Field("droppedRepeats", dropped.Repeats)
            .Line(
                "Dropped",
                dropped == default
                    ? null
                    : $"{dropped.Loops:N0} loops, {dropped.Reversed:N0} reverse directions, {dropped.Repeats:N0} repeats"
            );

    public static Report Of(PartitionQuality quality) =>
        OfGraph(quality.NodeCount, quality.EdgeCount, quality.Dropped, quality.Columns)
            .Field("k", quality.BlockCount)
            .Line("Blocks", quality.BlockCount.ToString("N0", CultureInfo.InvariantCulture))
            .Field("edgeCut", quality.EdgeCut)
            .Field("cutFraction", quality.CutFraction)
            .Line("Edge cut", $"{quality.EdgeCut:N0} ({100 * quality.CutFraction:F2}%)")
            .Field("heaviestBlock", quality.HeaviestBlockWeight)
            .Field("lightestBlock", quality.LightestBlockWeight)
            .Field("blockLimit", quality.BlockLimit)
            .Field("balanced", quality.IsBalanced)
            .Loads(quality)
            .Line("Lightest block", $"{quality.LightestBlockWeight:N0}")
            .Field("runs", quality.RunCount)
            .Line("Runs", quality.RunCount.ToString("N0", CultureInfo.InvariantCulture));

    public Report Field(string name, long value) => Field(json => json.WriteNumber(name, value));

    /// <summary>Without a value, the key is left out.</summary>
    public Report Field(string name, long? value) => value is long known ? Field(name, known) : this;

    public Report Field(string name, double value) => Field(json => json.WriteNumber(name, value));

    public Report Field(string name, bool value) => Field(json => json.WriteBoolean(name, value));

    /// <summary>An array of texts. Without any, the key is left out.</summary>
    public Report Field(string name, IReadOnlyList<string>? texts) =>
        texts is null
            ? this
            : Field(json =>
            {
                json.WriteStartArray(name);
                texts.ToList().ForEach(json.WriteStringValue);
                json.WriteEndArray();
            });

    public Report Field(Action<Utf8JsonWriter> write)
    {
        _fields.Add(write);
        return this;
    }

    public Report Line(string label, string? text)
    {
        _lines.Append(text is null ? "" : $"{label,-15} {text}{Environment.NewLine}");
        return this;
    }

    /// <summary>Prints to standard output, or to standard error if the former carries data.</summary>
    public void Print(bool asJson, bool toError = false)
    {
        using var text = new MemoryStream();
        if (asJson)
        {
            using var json = new Utf8JsonWriter(text);
            json.WriteStartObject();
            _fields.ForEach(write => write(json));
            json.WriteEndObject();
        }

        text.Write(Encoding.UTF8.GetBytes(asJson ? Environment.NewLine : _lines.ToString()));
        using Stream stream = toError ? Console.OpenStandardError() : StandardStreams.OpenOutput();
        text.WriteTo(stream);
    }

    /// <summary>
    /// One line for equal blocks of one measure. Otherwise a line for each measure, and all weights and limits in JSON.
    /// </summary>
    private Report Loads(PartitionQuality quality)
    {
        if (quality.Loads is [var only] && only.Limits.All(limit => limit == quality.BlockLimit))
        {
            return Line("Heaviest block", Fill(only));
        }

        foreach (BlockLoad load in quality.Loads)
        {
            Line("Fullest block", $"block {load.FullestBlock}, in {load.Name}, {Fill(load)}");
        }

        return Field(json =>
        {
            json.WriteStartArray("loads");
            foreach (BlockLoad load in quality.Loads)
            {
                json.WriteStartObject();
                json.WriteString("name", load.Name);
                Numbers(json, "weights", load.Weights);
                Numbers(json, "limits", load.Limits);
                json.WriteEndObject();
            }

            json.WriteEndArray();
        });

        static string Fill(BlockLoad load) =>
            $"{load.Weights[load.FullestBlock]:N0} of at most {load.Limits[load.FullestBlock]:N0}: {(load.IsBalanced ? "" : "NOT ")}balanced";

        static void Numbers(Utf8JsonWriter json, string name, IEnumerable<long> numbers)
        {
            json.WriteStartArray(name);
            numbers.ToList().ForEach(json.WriteNumberValue);
            json.WriteEndArray();
        }
    }
}
