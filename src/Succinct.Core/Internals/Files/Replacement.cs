namespace Succinct.Internals.Files;

/// <summary>The one way in which a finished file takes another's place.</summary>
internal static class Replacement
{
    /// <summary>Gives a file its final name, and returns once both are on the disk.</summary>
    /// <remarks>
    /// The second sync is for FAT, where a file's length and first cluster are part of its entry in the folder, and for NTFS,
    /// where it is the only way to put the new name on the disk.
    /// </remarks>
    public static void Commit(IFolder folder, IFile file, string name, string target, Action? beforeRename = null)
    {
        file.Sync(isDataOnly: false);
        beforeRename?.Invoke();
        folder.Rename(name, target);
        file.Sync(isDataOnly: false);
        folder.Sync();
    }
}
