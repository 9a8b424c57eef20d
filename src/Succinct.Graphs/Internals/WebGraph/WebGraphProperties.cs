namespace Succinct.Graphs.Internals.WebGraph;

/// <summary>What a WebGraph's .properties file says of its bit stream.</summary>
internal sealed class WebGraphProperties
{
    private const int MaxWindow = 1 << 10;

    private readonly Dictionary<string, string> _values = [];
    private readonly Dictionary<string, Code> _codes = new()
    {
        ["OUTDEGREES"] = Code.Gamma,
        ["REFERENCES"] = Code.Unary,
        ["BLOCK_COUNT"] = Code.Gamma,
        ["BLOCKS"] = Code.Gamma,
        ["RESIDUALS"] = Code.Zeta,
    };

    /// <exception cref="GraphFormatException">A value is missing or wrong, or names a variant that is not read.</exception>
    public WebGraphProperties(string text)
    {
        foreach (string line in text.Split('\n', '\r'))
        {
            if (line.Split(['=', ':'], 2, StringSplitOptions.TrimEntries) is [var key, var value])
            {
                _values[key] = value;
            }
        }

        if (
            !_values.GetValueOrDefault("graphclass", "BVGraph").EndsWith("BVGraph", StringComparison.OrdinalIgnoreCase)
            || _values.GetValueOrDefault("version", "0") != "0"
            || _values.GetValueOrDefault("endianness", "big") != "big"
        )
        {
            throw Fault("describes an unsupported kind of graph: only a big-endian BVGraph of version 0 is read");
        }

        foreach (
            string flag in _values
                .GetValueOrDefault("compressionflags", "")
                .Split('|', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
                .Where(flag => !flag.StartsWith("OFFSETS_", StringComparison.Ordinal))
        )
        {
            string field = flag[..Math.Max(0, flag.LastIndexOf('_'))];
            _codes[field] =
                _codes.ContainsKey(field)
                && Array.FindIndex(Enum.GetNames<Code>(), name => flag.EndsWith("_" + name, StringComparison.OrdinalIgnoreCase))
                    is >= 0
                        and int code
                    ? (Code)code
                    : throw Fault($"has the unsupported compression flag {flag}");
        }

        NodeCount = Number("nodes", 0, GraphHeader.MaxTotal);
        ArcCount = Number("arcs", 0, GraphHeader.MaxTotal);
        WindowSize = (int)Number("windowsize", 0, MaxWindow);
        MinIntervalLength = (int)Number("minintervallength", 0, int.MaxValue);
        ZetaK = _values.ContainsKey("zetak") ? (int)Number("zetak", 1, 32) : 3;
    }

    public long NodeCount { get; }

    public long ArcCount { get; }

    /// <summary>How many nodes back a list may copy from.</summary>
    public int WindowSize { get; }

    /// <summary>The shortest stretch of consecutive neighbours that is written as one, or 0 if none is.</summary>
    public int MinIntervalLength { get; }

    public int ZetaK { get; }

    public Code CodeOf(string field) => _codes[field];

    private static GraphFormatException Fault(string cause) => new(0, $"the WebGraph's .properties file {cause}");

    private long Number(string key, long least, long most) =>
        long.TryParse(_values.GetValueOrDefault(key), out long number) && number >= least && number <= most
            ? number
            : throw Fault($"needs {key} as a whole number from {least} to {most}");
}
