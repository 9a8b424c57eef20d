using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Succinct.Generator;

/// <summary>
/// Writes the code that takes each type with the attribute <c>[RunLengthRecord]</c> apart and puts it together.
/// </summary>
[Generator(LanguageNames.CSharp)]
public sealed class RecordGenerator : IIncrementalGenerator
{
    /// <inheritdoc/>
    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        // The text is what is compared between two runs, so an edit that changes no field adds no source anew.
        IncrementalValuesProvider<(string Name, string? Text, Diagnostic[] Errors)> records =
            context.SyntaxProvider.ForAttributeWithMetadataName(
                "Succinct.RunLength.RunLengthRecordAttribute",
                static (node, _) => node is TypeDeclarationSyntax,
                static (target, _) =>
                {
                    var record = new RecordReader((INamedTypeSymbol)target.TargetSymbol, target.SemanticModel.Compilation);
                    return record.Errors.Count > 0
                        ? ("", null, [.. record.Errors])
                        : (MappingWriter.FileNameOf(record), (string?)MappingWriter.Write(record), Array.Empty<Diagnostic>());
                }
            );
        context.RegisterSourceOutput(records, static (output, record) =>
        {
            Array.ForEach(record.Errors, output.ReportDiagnostic);
            if (record.Text is not null)
            {
                output.AddSource(record.Name, record.Text);
            }
        });
    }
}
