namespace Succinct.RunLength.Internals.Log;

/// <summary>The file system as a log uses it. Nothing is sure to outlast a power cut until it has been flushed.</summary>
internal interface ILogFolder
{
    string Path { get; }

    string[] List();

    /// <exception cref="IOException">The file is to be had alone, and is open elsewhere.</exception>
    ILogFile Open(string name, FileMode mode, bool isExclusive = false);

    /// <summary>Gives a closed file another's name, in one step.</summary>
    void Replace(string name, string target);

    /// <summary>Deletes a file if it can. Those who have it open go on reading it.</summary>
    void Delete(string name);

    /// <summary>Flushes the folder's entries.</summary>
    void Flush();
}

/// <summary>An open file. Any thread may read it.</summary>
internal interface ILogFile : IDisposable
{
    long Length { get; }

    /// <summary>Reads fewer bytes only at the end of the file.</summary>
    int Read(Span<byte> bytes, long offset);

    void Write(ReadOnlySpan<byte> bytes, long offset);

    void Flush();
}
