namespace Succinct.Partitioning;

/// <summary>A constraint cannot be met, or no way to meet it was found. The message says which, and why.</summary>
public sealed class ConstraintException : InvalidOperationException
{
    internal ConstraintException(string message)
        : base(message) { }
}
