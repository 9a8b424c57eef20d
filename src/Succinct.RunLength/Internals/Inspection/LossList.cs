using Succinct.RunLength.Internals.Parts;

namespace Succinct.RunLength.Internals.Inspection;

/// <summary>Is told of the parts that are whole, in order, and lists the gaps between them.</summary>
/// <param name="start">The position of the first element.</param>
internal sealed class LossList(long start)
{
    private readonly long _start = start;
    private long _position = start;
    private string? _cause;

    public List<Damage> Losses { get; } = [];

    /// <summary>Notes why the next elements may be lost.</summary>
    public void Blame(string? cause) => _cause ??= cause;

    /// <summary>Whether a part is one of the next, and decodes. If so, all before it is lost.</summary>
    public bool Accept(string file, EncodedPart part)
    {
        try
        {
            PartCheck.Decode(part);
        }
        catch (InvalidDataException exception)
        {
            Blame(exception.Message);
            return false;
        }

        // Only the first part may start with removed elements.
        if (part.End <= _position || (part.Start < _position && _position != _start))
        {
            return false;
        }

        Reach(file, part.Start);
        _position = part.End;
        return true;
    }

    /// <summary>All up to a position that has not come is lost. Without a position, an unknown number is.</summary>
    public void Reach(string file, long? end)
    {
        if (end is null || end > _position)
        {
            Losses.Add(new Damage(file, _position, end, _cause ?? $"'{file}' has no whole part with these elements."));
        }

        (_position, _cause) = (Math.Max(_position, end ?? 0), null);
    }

    /// <summary>Passes over elements that a writer has removed meanwhile.</summary>
    public void Skip(long end) => _position = Math.Max(_position, end);
}
