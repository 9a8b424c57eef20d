namespace StreamCpi;

/// <summary>The command line asks for something that makes no sense, whatever the input.</summary>
internal sealed class UsageException(string message) : Exception(message);
