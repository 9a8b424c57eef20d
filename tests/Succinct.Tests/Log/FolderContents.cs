using Succinct.Internals.Files;

namespace Succinct.Tests.Log;

/// <summary>Copies whole folders, real or simulated, as a user would.</summary>
internal static class FolderContents
{
    public static Dictionary<string, byte[]> ReadAll(this IFolder folder) =>
        folder.List().ToDictionary(entry => entry.Key, entry =>
        {
            using IFile file = folder.Open(entry.Key, FileMode.Open, FileAccess.Read);
            byte[] bytes = new byte[entry.Value];
            file.Read(bytes, 0);
            return bytes;
        });

    /// <summary>Gives a folder just these files.</summary>
    public static TFolder Holding<TFolder>(this TFolder folder, Dictionary<string, byte[]> files)
        where TFolder : IFolder
    {
        Array.ForEach(folder.Names(), folder.TryDelete);
        foreach ((string name, byte[] bytes) in files)
        {
            using IFile file = folder.Open(name, FileMode.Create, FileAccess.ReadWrite);
            file.Write(bytes, 0);
            file.Sync();
        }

        folder.Sync();
        return folder;
    }
}
