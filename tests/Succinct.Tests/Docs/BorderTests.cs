using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Text.RegularExpressions;

namespace Succinct.Tests.Docs;

/// <summary>Holds the assemblies and the folders to what docs/architecture.md says of them.</summary>
public sealed class BorderTests
{
    private static readonly string Source = Path.Join(Repository.Root, "src");
    private static readonly string[] Packages = [.. Directory.GetDirectories(Source).Select(folder => Path.GetFileName(folder))];

    [Fact]
    public void The_internal_types_that_cross_a_border_are_those_listed()
    {
        string page = File.ReadAllText(Path.Join(Repository.Root, "docs", "architecture.md"))
            .Split("## Shared internals")[1]
            .Split("\n## ")[0];
        HashSet<string> differences = [.. Regex.Matches(page, @"`(\w+)`").Select(name => name.Groups[1].Value)];
        differences.SymmetricExceptWith(
            Packages.SelectMany(TypesUsedBy).Where(type => !type.IsPublic).Select(type => type.Name.Split('`')[0])
        );
        Assert.True(differences.Count == 0, string.Join(", ", differences));
    }

    [Fact]
    public void The_two_programs_use_only_public_types_and_the_multilevel_method_no_streaming_one()
    {
        Assert.All(TypesUsedBy("streamcpi").Concat(TypesUsedBy("Succinct.Tool")), type => Assert.True(type.IsPublic, type.Name));
        Assert.DoesNotContain(TypesUsedBy("Succinct.Partitioning.Multilevel"), type =>
            type.Assembly.GetName().Name == "Succinct.Partitioning"
        );
    }

    [Fact]
    public void No_two_sibling_folders_use_each_other()
    {
        HashSet<(string, string)> uses =
        [
            .. from text in Files().Select(File.ReadAllText)
            let own = Regex.Match(text, @"^namespace (.*\.Internals\.\w+);", RegexOptions.Multiline).Groups[1].Value
            from used in Regex.Matches(text, "^using (.*);", RegexOptions.Multiline)
            select (own, used.Groups[1].Value),
        ];
        Assert.NotEmpty(uses);
        Assert.DoesNotContain(uses, use => uses.Contains((use.Item2, use.Item1)));
    }

    [Fact]
    public void No_name_stands_for_two_types() =>
        Assert.Distinct(
            Packages
                .SelectMany(package => Assembly.Load(package).GetTypes())
                .Where(type => !type.IsNested && type.Namespace?.StartsWith("Succinct", StringComparison.Ordinal) == true)
                .Select(type => type.Name)
        );

    [Fact]
    public void The_libraries_name_no_flag_and_the_console_has_one_for_each_option_that_they_name()
    {
        string[] texts =
        [
            .. Files()
                .SelectMany(File.ReadLines)
                .Where(line => !line.TrimStart().StartsWith("//", StringComparison.Ordinal))
                .SelectMany(line => Regex.Matches(line, "\".*\""))
                .Select(text => text.Value),
        ];
        string messages = File.ReadAllText(Path.Join(Repository.Root, "samples", "StreamCpi", "Terminal", "Messages.cs"));
        Assert.DoesNotContain(texts, text => Regex.IsMatch(text, "[ \"(]--[a-z]|streamcpi"));
        string[] options =
        [
            .. texts
                .SelectMany(text => Regex.Matches(text, @"(?<=(GraphRead|Multilevel)Options\.)\w+"))
                .Select(name => name.Value),
        ];
        Assert.NotEmpty(options);
        Assert.All(options, option => Assert.Contains(option, messages));
    }

    private static IEnumerable<string> Files() =>
        Directory
            .EnumerateFiles(Source, "*.cs", SearchOption.AllDirectories)
            .Where(path => !path.Split(Path.DirectorySeparatorChar).Any(folder => folder is "obj" or "Succinct.Tool"));

    private static List<Type> TypesUsedBy(string assembly)
    {
        using var image = new PEReader(File.OpenRead(Path.Join(AppContext.BaseDirectory, assembly + ".dll")));
        MetadataReader reader = image.GetMetadataReader();
        return
        [
            .. from type in reader.TypeReferences.Select(reader.GetTypeReference)
            where type.ResolutionScope.Kind == HandleKind.AssemblyReference
            let owner = reader.GetString(reader.GetAssemblyReference((AssemblyReferenceHandle)type.ResolutionScope).Name)
            where Packages.Contains(owner)
            select Assembly
                .Load(owner)
                .GetType($"{reader.GetString(type.Namespace)}.{reader.GetString(type.Name)}", throwOnError: true)!,
        ];
    }
}
