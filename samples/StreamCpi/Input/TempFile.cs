namespace StreamCpi.Input;

internal static class TempFile
{
    /// <summary>Copies the rest of a stream to a file without a name, and returns that at its start.</summary>
    public static FileStream CopyOf(Stream source, string? folder)
    {
        string path = Path.Join(folder ?? Path.GetTempPath(), $"succinct-{Guid.NewGuid():N}.tmp");
        FileStream file = Guard(() =>
            new FileStream(path, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.Delete, 0, FileOptions.DeleteOnClose)
        );
        File.Delete(path);
        byte[] buffer = new byte[1 << 16];
        while (source.Read(buffer) is > 0 and int count)
        {
            Guard(() =>
            {
                file.Write(buffer, 0, count);
                return file;
            });
        }

        file.Position = 0;
        return file;

        FileStream Guard(Func<FileStream> write)
        {
            try
            {
                return write();
            }
            catch (Exception exception)
                when (exception is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
            {
                throw new NotSupportedException(
                    $"the archive needs a temporary file, which cannot be written in '{Path.GetDirectoryName(path)}'; "
                        + "--temp-dir names another folder",
                    exception
                );
            }
        }
    }
}
