using Succinct.Internals.Files;
using Succinct.Internals.Serialization;
using Succinct.RunLength.Internals.Legacy;
using Succinct.RunLength.Internals.Manifests;

namespace Succinct.RunLength.Internals.Log;

/// <summary>Reads the file with a log's manifest and journal, of any version. It changes nothing.</summary>
internal static class ManifestFile
{
    public static string PathIn(IFolder folder) => Path.Join(folder.Path, Manifest.Name);

    public static byte[] ReadBytes(IFolder folder, IFile file)
    {
        long length = file.Length;
        byte[] bytes =
            length <= Envelope.MaxBodyBytes
                ? new byte[length]
                : throw Envelope.Damaged(length, "the file is too long", PathIn(folder));
        file.Read(bytes, 0);
        return bytes;
    }

    public static int VersionOf(byte[] bytes, string path)
    {
        try
        {
            return bytes.Length < Envelope.HeaderBytes ? throw Envelope.Truncated(bytes.Length)
                : Envelope.ReadHeader(bytes, SavedKind.RunLengthLog) is >= Version3Manifest.Version and int version ? version
                : throw new InvalidDataException($"No log has the format version {bytes[6]}.");
        }
        catch (InvalidDataException exception)
        {
            throw new InvalidDataException($"'{path}' cannot be read. {exception.Message}", exception);
        }
    }

    /// <remarks>
    /// Beside a writer, one read may see a record half written and the mark after it. So damage has to be seen twice.
    /// </remarks>
    public static LogContents Read(IFolder folder, IFile file, out byte[] bytes)
    {
        string path = PathIn(folder);
        for (string? seen = null; ;)
        {
            bytes = ReadBytes(folder, file);
            try
            {
                int version = VersionOf(bytes, path);
                LogContents log = Envelope.IsLegacy(version)
                    ? Version3Manifest.Read(bytes, path)
                    : ManifestFormat.Read(bytes, path);
                return log.Version == version ? log : throw Envelope.Damaged(0, "its version is not that of its fields", path);
            }
            catch (InvalidDataException exception) when (exception.Message != seen)
            {
                seen = exception.Message;
            }
        }
    }
}
