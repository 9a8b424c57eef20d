using System.Reflection;
using System.Runtime.Loader;

namespace Succinct.Benchmarks.Containers;

/// <summary>Runs the benchmarks' own code on the assemblies of another build, in the same process.</summary>
internal sealed class EarlierBuild(string folder) : AssemblyLoadContext
{
    /// <summary>The benchmarks' assembly, bound to the libraries in a folder.</summary>
    public static Assembly Load(DirectoryInfo folder) =>
        new EarlierBuild(folder.FullName).LoadFromAssemblyPath(typeof(EarlierBuild).Assembly.Location);

    protected override Assembly? Load(AssemblyName assemblyName) =>
        Path.Join(folder, assemblyName.Name + ".dll") is var path && File.Exists(path) ? LoadFromAssemblyPath(path) : null;
}
