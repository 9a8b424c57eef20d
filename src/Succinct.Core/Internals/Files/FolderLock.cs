using Microsoft.Win32.SafeHandles;

namespace Succinct.Internals.Files;

/// <summary>Keeps other writers out of a folder, through an open file in it.</summary>
/// <remarks>
/// Windows lets nobody else open or delete that file. On Unix anyone can delete it, so the folder itself is locked too.
/// </remarks>
internal sealed class FolderLock : DiskFile
{
    private readonly SafeFileHandle _file;
    private SafeFileHandle? _folder;

    private FolderLock(SafeFileHandle file, string path)
        : base(file, path) => _file = file;

    /// <remarks>It tries for a quarter of a second, since <see cref="IsHeld"/> takes the lock for a moment.</remarks>
    public static FolderLock Take(string folder, string path)
    {
        for (int pause = 1; ; pause *= 2)
        {
            try
            {
                return TakeOnce(folder, path);
            }
            catch (IOException) when (pause <= 128)
            {
                Thread.Sleep(pause);
            }
        }
    }

    /// <summary>Whether a file or a folder is locked against readers, or may be because the system cannot tell.</summary>
    public static bool IsHeld(string path)
    {
        if (Posix.IsSupported)
        {
            using SafeFileHandle? handle = Posix.TryOpen(path, out int error);
            if (handle is null || Posix.TryLock(handle, isExclusive: false) != 0)
            {
                return error != Posix.NoSuchFile;
            }

            Posix.Unlock(handle);
            return false;
        }

        try
        {
            File.OpenHandle(path, FileMode.Open, FileAccess.Read, FileShare.Read | FileShare.Delete).Dispose();
            return false;
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            return exception is not FileNotFoundException;
        }
    }

    public override void Dispose()
    {
        if (Posix.IsSupported && !_file.IsClosed)
        {
            Posix.Unlock(_file);
        }

        if (_folder is { IsClosed: false })
        {
            Posix.Unlock(_folder);
            _folder.Dispose();
        }

        base.Dispose();
    }

    private static FolderLock TakeOnce(string folder, string path)
    {
        var taken = new FolderLock(File.OpenHandle(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None), path);
        int error = Posix.IsSupported ? Posix.TryLock(taken._file, isExclusive: true) : 0;
        if (Posix.IsSupported && error == 0 && (taken._folder = Posix.TryOpen(folder, out error)) is not null)
        {
            // Network file systems lock only what is open for writing, which a folder never is.
            error = Posix.TryLock(taken._folder, isExclusive: true);
            error = error == Posix.BadDescriptor || Posix.IsUnsupported(error) ? 0 : error;
        }

        if (error != 0)
        {
            taken.Dispose();
            throw Posix.Failure(error, path);
        }

        return taken;
    }
}
