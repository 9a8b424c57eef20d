using Succinct.Internals;

namespace Succinct.RunLength.Internals.Saving;

/// <summary>Replaces a file in one step, once the new one is on the disk. A link stays, and so do the permissions.</summary>
internal static class WholeFile
{
    public static void Write(string path, Action<Stream> write)
    {
        var named = new FileInfo(path);
        string target = named.LinkTarget is null ? named.FullName : named.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
        string folder = Path.GetDirectoryName(target) ?? target;
        string draft = Path.Join(folder, $".succinct-{Guid.NewGuid():N}.tmp");
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        if (Path.Exists(target))
        {
            RequireRegularFile(target);
            if (!OperatingSystem.IsWindows())
            {
                options.UnixCreateMode = File.GetUnixFileMode(target);
            }
        }

        var stream = new FileStream(draft, options);
        try
        {
            using (stream)
            {
                write(stream);
                stream.Flush();
                Durability.FlushData(stream.SafeFileHandle);
            }

            File.Move(draft, target, overwrite: true);
            Durability.FlushFolder(folder);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    /// <summary>A device or a pipe must not be replaced. Neither has a length that can be set.</summary>
    private static void RequireRegularFile(string path)
    {
        try
        {
            using var file = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite | FileShare.Delete);
            file.SetLength(file.Length);
        }
        catch (Exception exception) when (exception is IOException or NotSupportedException or UnauthorizedAccessException)
        {
            throw new IOException($"'{path}' is no regular file that may be written. {exception.Message}", exception);
        }
    }
}
