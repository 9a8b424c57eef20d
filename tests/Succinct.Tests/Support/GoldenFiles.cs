namespace Succinct.Tests.Support;

internal static class GoldenFiles
{
    public static string PathOf(string name) => Path.Join(AppContext.BaseDirectory, "Golden", name);

    /// <summary>Copies a golden log.</summary>
    public static void Copy(string name, string folder) => CopyFolder(PathOf(name), folder);

    public static void CopyFolder(string source, string folder)
    {
        Directory.CreateDirectory(folder);
        Array.ForEach(Directory.GetFiles(source), path =>
            File.Copy(path, Path.Join(folder, Path.GetFileName(path)), overwrite: true)
        );
    }
}
