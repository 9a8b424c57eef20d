namespace Succinct.IO;

/// <summary>Follows a path as the system does.</summary>
/// <remarks>.NET strikes out <c>link/..</c> before it asks the system, and so reaches another file.</remarks>
public static class SystemPath
{
    private const int MaxLinks = 40;

    /// <summary>The full path without links, <c>.</c> and <c>..</c>. A link to an open descriptor is left as it is.</summary>
    /// <exception cref="IOException">A folder on the way is missing, or links go round in a circle.</exception>
    public static string Resolve(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        if (OperatingSystem.IsWindows())
        {
            return new FileInfo(path) is { LinkTarget: not null } link
                ? link.ResolveLinkTarget(returnFinalTarget: true)!.FullName
                : Path.GetFullPath(path);
        }

        string resolved = path.StartsWith('/') ? "/" : Environment.CurrentDirectory;
        var parts = new Stack<string>(Enumerable.Reverse(path.Split('/')));
        for (int links = 0; parts.TryPop(out string? part);)
        {
            if (!Directory.Exists(resolved))
            {
                throw new DirectoryNotFoundException("a folder on the way does not exist");
            }

            string next =
                part == ".." ? Path.GetDirectoryName(resolved) ?? "/"
                : part is "" or "." ? resolved
                : Path.Join(resolved, part);
            if ((parts.Count == 0 && DescriptorOf(next) is not null) || new FileInfo(next).LinkTarget is not string target)
            {
                resolved = next;
                continue;
            }

            resolved =
                ++links > MaxLinks ? throw new IOException("its links go round in a circle")
                : target.StartsWith('/') ? "/"
                : resolved;
            Array.ForEach([.. Enumerable.Reverse(target.Split('/'))], parts.Push);
        }

        return resolved;
    }

    /// <summary>The descriptor of this process that a resolved path stands for, if any.</summary>
    internal static int? DescriptorOf(string resolved) =>
        Path.GetDirectoryName(resolved) is string folder
        && (folder == "/dev/fd" || folder == $"/proc/{Environment.ProcessId}/fd")
        && int.TryParse(Path.GetFileName(resolved), out int descriptor)
            ? descriptor
            : null;
}
