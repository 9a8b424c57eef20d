using Microsoft.CodeAnalysis;
using Succinct.Tests.Docs;

namespace Succinct.Tests.Records;

public sealed class GeneratorTests
{
    [Theory]
    [InlineData("[RunLengthRecord] record A(int X);", "SUC001", "partial")]
    [InlineData("class B { [RunLengthRecord] partial record A(int X); }", "SUC001", "'B'")]
    [InlineData("[RunLengthRecord] partial record A<T>(int X);", "SUC002", "generic")]
    [InlineData("[RunLengthRecord] abstract partial record A(int X);", "SUC002", "abstract")]
    [InlineData("[RunLengthRecord] partial record A(int X, byte[,] Payload);", "SUC003", "Payload")]
    [InlineData(
        "[RunLengthRecord] partial record A(System.Collections.Generic.Dictionary<int, int> M);",
        "SUC003",
        "string keys"
    )]
    [InlineData("record B(int X); [RunLengthRecord] partial record A(B[] Items);", "SUC003", "Items")]
    [InlineData("[RunLengthRecord] partial record A(int X, A?[] Children);", "SUC011", "contains itself")]
    [InlineData(
        "[RunLengthRecord] partial record A(int[][][][][][][][][][][][][][][][][][][][][][][][][][][][][][][][][] X);",
        "SUC012",
        "32"
    )]
    [InlineData("[RunLengthRecord] partial record A([RunLengthIndexed] int[] X);", "SUC013", "filter")]
    [InlineData("[RunLengthRecord] partial record A((int, int)? Pair);", "SUC003", "Pair")]
    [InlineData("[RunLengthRecord] partial struct A { public int X => 1; }", "SUC004", "positional")]
    [InlineData(
        "[RunLengthRecord] partial class A { public A(int x) => X = x; public int X { get; set; } }",
        "SUC005",
        "constructor"
    )]
    [InlineData("[RunLengthRecord] partial record A(int X) { public int Y { get; init; } }", "SUC006", "'Y'")]
    [InlineData("[RunLengthRecord] partial struct A { public int X { get; set; } public int Y; }", "SUC006", "'Y'")]
    [InlineData("[RunLengthRecord] partial record A(int X, [property: RunLengthField(\"X\")] int Y);", "SUC007", "another field")]
    [InlineData("[RunLengthRecord] partial record A(int Fields);", "SUC007", "generated")]
    [InlineData("record B { public int Fields { get; set; } } [RunLengthRecord] partial record A : B;", "SUC007", "generated")]
    [InlineData(
        "record B { public int Y { private get; set; } } [RunLengthRecord] partial record A : B { public int X { get; set; } }",
        "SUC006",
        "'Y'"
    )]
    [InlineData("[RunLengthRecord] partial class A(ref int x) { public int X { get; } = x; }", "SUC005", "constructor")]
    public void Misuse_is_an_error_that_says_what_to_do(string code, string id, string words)
    {
        Diagnostic error = Assert.Single(Compile(code));
        Assert.Equal((id, DiagnosticSeverity.Error), (error.Id, error.Severity));
        Assert.Contains(words, error.GetMessage(null));
    }

    [Theory]
    [InlineData(
        "[RunLengthRecord] public readonly partial record struct A(int @class, string? @event = null, System.DayOfWeek? Day = System.DayOfWeek.Friday);"
    )]
    [InlineData(
        "namespace N.M { partial interface I { partial struct O { [RunLengthRecord] private partial record A(decimal X = -1.50m, char C = '\\'', string S = \"\\\"\"); } } }"
    )]
    [InlineData(
        "[RunLengthRecord] partial record A(double X = double.NaN, float Y = 0.1f, long Z = long.MinValue, ulong U = ulong.MaxValue, System.Guid G = default) { public double Twice => 2 * X; }"
    )]
    [InlineData(
        "[RunLengthRecord] partial class A { public int X { get; set; } } [RunLengthRecord] partial class B : A { public double Y { get; init; } = 1; }"
    )]
    [InlineData(
        "[RunLengthRecord] partial class A(int x) { public int X { get; } = x; } namespace O { [RunLengthRecord] partial record a(int X); [RunLengthRecord] partial record A(int X); }"
    )]
    [InlineData(
        "[RunLengthRecord] partial record struct P(int X); [RunLengthRecord] partial record A(P One, P? Two, P[]? Many = null, [RunLengthIndexed] byte[]? Id = null);"
    )]
    [InlineData("[RunLengthRecord] partial record A(int[][][][][][][][][][][][][][][][][][][][][][][][][][][][][][][][] X);")]
    public void Any_kind_of_record_compiles_without_a_warning(string code) => Assert.Empty(Compile(code));

    private static Diagnostic[] Compile(string code) =>
        [
            .. ExampleTests
                .Compile($"using Succinct.RunLength; return; {code}", Stream.Null)
                .Where(diagnostic => diagnostic.Severity >= DiagnosticSeverity.Warning),
        ];
}
