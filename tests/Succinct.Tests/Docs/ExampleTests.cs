using System.Reflection;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Succinct.Generator;
using Succinct.Tests.RunLength;

namespace Succinct.Tests.Docs;

/// <summary>Compiles each C# block of each page as a program, and runs it beside the sample graph.</summary>
/// <remarks>A comment after <c>Console.WriteLine</c> is the line that it must print.</remarks>
[Collection<Alone>]
public sealed class ExampleTests
{
    private const string ImplicitUsings =
        "global using System; global using System.Collections.Generic; global using System.IO;"
        + " global using System.Linq; global using System.Threading.Tasks;";

    private static readonly MetadataReference[] References =
    [
        .. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!)
            .Split(Path.PathSeparator)
            .Where(path =>
                Regex.IsMatch(Path.GetFileName(path), @"^(System\.|netstandard|Apache\.|Succinct\.(?!Tests|Tool|Generator))")
            )
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    public static TheoryData<string, int> Examples =>
        [
            .. from path in Directory
                .GetFiles(Path.Join(Repository.Root, "docs"), "*.md")
                .Concat(
                    Directory
                        .GetDirectories(Path.Join(Repository.Root, "src"))
                        .Append(Repository.Root)
                        .Select(folder => Path.Join(folder, "README.md"))
                        .Where(File.Exists)
                )
            let page = Path.GetRelativePath(Repository.Root, path)
            from index in Enumerable.Range(0, BlocksOf(page).Length)
            select (page, index),
        ];

    [Theory]
    [MemberData(nameof(Examples))]
    public void Prints_what_its_comments_say(string page, int index)
    {
        string code = BlocksOf(page)[index];
        string[] expected =
        [
            .. Regex.Matches(code, @"Console\.WriteLine\(.*\); +// (.*)").Select(match => match.Groups[1].Value),
        ];
        Assert.NotEmpty(expected);
        Assert.Equal(expected, Run(Compile(code)).Split(Environment.NewLine)[..^1]);
    }

    private static string[] BlocksOf(string page) =>
        [
            .. Regex
                .Matches(File.ReadAllText(Path.Join(Repository.Root, page)), "```csharp\n(.*?)```", RegexOptions.Singleline)
                .Select(match => match.Groups[1].Value),
        ];

    /// <summary>Compiles a program with the generator for records, and returns what either has to say.</summary>
    internal static IEnumerable<Diagnostic> Compile(string code, Stream image, string? library = null)
    {
        var program = CSharpCompilation.Create(
            "Example",
            [CSharpSyntaxTree.ParseText(code), CSharpSyntaxTree.ParseText(ImplicitUsings)],
            library is null ? References : [.. References, ReferenceAssemblyOf(library)],
            new CSharpCompilationOptions(OutputKind.ConsoleApplication, nullableContextOptions: NullableContextOptions.Enable)
            // The SDK turns this off in every project. It is about a newer version of a referenced assembly.
            .WithSpecificDiagnosticOptions([new("CS1701", ReportDiagnostic.Suppress)])
        );
        CSharpGeneratorDriver
            .Create(new RecordGenerator())
            .RunGeneratorsAndUpdateCompilation(program, out Compilation whole, out var misuses);
        return misuses.Any(misuse => misuse.Severity == DiagnosticSeverity.Error)
            ? misuses
            : [.. misuses, .. whole.Emit(image).Diagnostics];
    }

    /// <summary>As between two projects, it lacks the private members.</summary>
    private static PortableExecutableReference ReferenceAssemblyOf(string code)
    {
        using var image = new MemoryStream();
        var library = CSharpCompilation.Create(
            "Library",
            [CSharpSyntaxTree.ParseText(code)],
            References,
            new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary)
        );
        Assert.True(library.Emit(image, options: new(metadataOnly: true, includePrivateMembers: false)).Success);
        return MetadataReference.CreateFromImage(image.ToArray());
    }

    private static MethodInfo Compile(string code)
    {
        using var image = new MemoryStream();
        Assert.DoesNotContain(Compile(code, image), diagnostic => diagnostic.Severity >= DiagnosticSeverity.Warning);
        return Assembly.Load(image.ToArray()).EntryPoint!;
    }

    private static string Run(MethodInfo main)
    {
        using var folder = new TempFolder();
        using var output = new StringWriter();
        File.Copy(Path.Join(Repository.Root, "samples", "graphs", "grid.graph"), folder["grid.graph"]);
        (string directory, TextWriter console) = (Environment.CurrentDirectory, Console.Out);
        try
        {
            Environment.CurrentDirectory = folder.Root;
            Console.SetOut(output);
            main.Invoke(null, [Array.Empty<string>()]);
            return output.ToString();
        }
        finally
        {
            Environment.CurrentDirectory = directory;
            Console.SetOut(console);
        }
    }
}
