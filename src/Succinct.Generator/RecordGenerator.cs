using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Succinct.Generator;

/// <summary>
/// Writes the code that takes each type with the attribute <c>[RunLengthRecord]</c> apart and puts it together.
/// </summary>
[Generator(LanguageNames.CSharp)]
public sealed class RecordGenerator : IIncrementalGenerator
{
    private static readonly Diagnostic[] NoFindings = [];

    /// <inheritdoc/>
    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        // The text is what is compared between two runs, so an edit that changes no field adds no source anew.
        IncrementalValuesProvider<(string Name, string? Text, Diagnostic[] Findings)> records =
            context.SyntaxProvider.ForAttributeWithMetadataName(
                "Succinct.RunLength.RunLengthRecordAttribute",
                static (node, _) => node is TypeDeclarationSyntax,
                static (target, _) =>
                {
                    var record = new RecordReader((INamedTypeSymbol)target.TargetSymbol, target.SemanticModel.Compilation);
                    string? text = record.HasErrors ? null : MappingWriter.Write(record);
                    return (
                        MappingWriter.FileNameOf(record),
                        text,
                        record.Findings.Count > 0 ? [.. record.Findings] : NoFindings
                    );
                }
            );
        context.RegisterSourceOutput(records, static (output, record) =>
        {
            Array.ForEach(record.Findings, output.ReportDiagnostic);
            if (record.Text is not null)
            {
                output.AddSource(record.Name, record.Text);
            }
        });
    }
}
