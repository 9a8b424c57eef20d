using System.Text;
using Succinct.RunLength;

namespace Succinct.Tests.Tool;

/// <summary>A folder in which texts are imported.</summary>
internal sealed class ImportFolder : IDisposable
{
    private readonly TempFolder _folder = new();

    /// <summary>Where an import goes unless it names another target.</summary>
    public string Target => this["table.rlv"];

    public string[] Names => _folder.Names;

    public string this[string name] => _folder[name];

    /// <summary>Imports a file with some text, and returns what the tool prints.</summary>
    public string Run(int exitCode, string name, string text, params string[] flags) =>
        Run(exitCode, name, Encoding.UTF8.GetBytes(text), flags);

    public string Run(int exitCode, string name, byte[] bytes, params string[] flags)
    {
        File.WriteAllBytes(this[name], bytes);
        return ToolTests.Run(exitCode, ["import", this[name], .. flags, .. flags.Contains("-o") ? [] : (string[])["-o", Target]]);
    }

    /// <summary>The types of the target's fields, and then its rows as JSON Lines.</summary>
    public string Contents()
    {
        using var data = RunLengthInspector.Open(Target);
        return string.Join(' ', data.Fields.Select(field => data.TypeNameOf(field.Name)))
            + "\n"
            + ToolTests.Run(0, "export", Target);
    }

    public void Dispose() => _folder.Dispose();
}
