namespace Succinct.Internals.Files;

/// <summary>A folder of files, real or simulated. Nothing is sure to outlast a power cut until it has been synced.</summary>
internal interface IFolder
{
    string Path { get; }

    /// <summary>The names of its entries, and their lengths.</summary>
    Dictionary<string, long> List();

    /// <summary>The names alone, which spares asking the system about each file.</summary>
    string[] Names() => [.. List().Keys];

    bool Has(string name) => Names().Contains(name);

    /// <summary>Opens a file, which others may go on to read, write and delete.</summary>
    /// <param name="name">Its name.</param>
    /// <param name="mode">Whether to create it.</param>
    /// <param name="access">Whether it will be written.</param>
    /// <param name="reservedBytes">The disk space to take at once for a file that is created.</param>
    IFile Open(string name, FileMode mode, FileAccess access, long reservedBytes = 0);

    /// <summary>Gives a file another's name, in one step.</summary>
    void Rename(string name, string target);

    /// <summary>Deletes a file, unless the system refuses. Those who have it open go on reading it.</summary>
    void TryDelete(string name);

    /// <summary>Puts the entries on the disk: the files that were created, renamed or deleted.</summary>
    void Sync();

    /// <summary>Keeps every other writer out of the folder, through a file that is created if it is missing.</summary>
    /// <returns>That file. Disposing of it frees the folder.</returns>
    /// <exception cref="IOException">Another writer has the lock, or the file system has no locks.</exception>
    IFile Lock(string name);

    /// <summary>Whether a writer may be holding the lock of that name.</summary>
    bool IsLocked(string name);
}

/// <summary>An open file. Any thread may read it.</summary>
internal interface IFile : IDisposable
{
    long Length { get; set; }

    /// <summary>Reads fewer bytes only at the end of the file.</summary>
    int Read(Span<byte> bytes, long offset);

    void Write(ReadOnlySpan<byte> bytes, long offset);

    /// <summary>Puts the bytes and the length on the disk, and unless <paramref name="isDataOnly"/> all else about it.</summary>
    void Sync(bool isDataOnly = true);
}
