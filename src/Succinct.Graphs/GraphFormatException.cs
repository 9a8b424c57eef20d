namespace Succinct.Graphs;

/// <summary>A graph, or a partition file that goes with one, is malformed. The message gives the place and the cause.</summary>
public sealed class GraphFormatException : FormatException
{
    /// <summary>Creates the exception for a fault on one line.</summary>
    /// <param name="line">The line, counted from 1, or 0 where the input has no lines or no single one is at fault.</param>
    /// <param name="cause">What is wrong.</param>
    /// <param name="innerException">The failure that revealed it, if any.</param>
    public GraphFormatException(long line, string cause, Exception? innerException = null)
        : base(line > 0 ? $"line {line}: {cause}" : cause, innerException) => (Line, Cause) = (line, cause);

    /// <summary>The line at fault, counted from 1, or 0 where the input has no lines or no single one is at fault.</summary>
    public long Line { get; }

    /// <summary>What is wrong, without the line.</summary>
    public string Cause { get; }
}
