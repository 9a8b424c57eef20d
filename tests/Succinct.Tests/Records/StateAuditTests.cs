using Microsoft.CodeAnalysis;
using Succinct.Tests.Docs;

namespace Succinct.Tests.Records;

/// <summary>Which members the generator warns of. Each case is the body of a file, in which @@ stands for the attribute.</summary>
public sealed class StateAuditTests
{
    private const string Library = """
        public class Plain { public int X { get; set; } }
        public record Pair(int X, int Y);
        public class Counter { private int _count; public int Count => _count; public void Raise() => _count++; }
        public class Stamped { public System.Guid Id { get; } = System.Guid.NewGuid(); }
        """;

    [Theory]
    [InlineData("Id", "@@ record A(string Text) { public Guid Id { get; } = Guid.NewGuid(); }")]
    [InlineData("At", "@@ record A(int X) { public DateTime At { get; } = DateTime.UtcNow.AddDays(X); }")]
    [InlineData("Items", "@@ record A(int X) { public System.Collections.Generic.List<int> Items { get; } = new(); }")]
    [InlineData("_n", "@@ record A(int X) { private int _n; public int Raise() => _n++; }")]
    [InlineData(
        "_n",
        "@@ record A(int X) { private int _n; public int Raise() => System.Threading.Interlocked.Add(ref _n, 1); }"
    )]
    [InlineData("_n", "@@ record A(int X) { private int _n; public int Swap(int n) { (_n, n) = (n, _n); return n; } }")]
    [InlineData("_at", "@@ record A(int X) { private (int Row, int Column) _at; public int Move() => _at.Row = _at.Column; }")]
    [InlineData("Y", "@@ record A(int X) { internal int Y { get; set; } }")]
    [InlineData("_y", "@@ record A(int X) { public int Y { get => _y; set => _y = value; } private int _y; }")]
    [InlineData("I.Y", "interface I { int Y { get; set; } } @@ record A(int X) : I { int I.Y { get; set; } }")]
    [InlineData("Y", "class B { protected int Y { get; set; } } @@ class A : B { public int X { get; set; } }")]
    [InlineData(
        "_t",
        "class B<T> { private T? _t; public T? Put(T t) => _t = t; } @@ class A : B<int> { public int X { get; set; } }"
    )]
    [InlineData("X", "class B { public int X { get; set; } } @@ class A : B { public new long X { get; set; } }")]
    [InlineData(
        "_n",
        "@@ class A { public A() { } public A(int n) => _n = n; readonly int _n; public int N => _n; public int X { get; set; } }"
    )]
    [InlineData("n", "class B(int n) { public int Raise() => n++; } @@ class A(int x) : B(0) { public int X => x; }")]
    [InlineData("Count", "@@ class A : Counter { public int X { get; set; } }")]
    [InlineData("Id", "@@ class A : Stamped { public int X { get; set; } }")]
    [InlineData("Collection<int>", "@@ class A : System.Collections.ObjectModel.Collection<int> { public int X { get; set; } }")]
    [InlineData("Share", "@@ record A(double Share) { public double Share { get; } = Share / 100; }")]
    [InlineData("X", "@@ class A { private int _x; public int X { get => _x; set => _x = value + 1; } }")]
    [InlineData("X", "@@ class A { private int _x; public int X { get => 2 * _x; set => _x = value; } }")]
    [InlineData("X", "@@ class A(int x) { public int X => x / 2; }")]
    [InlineData("X", "record B(int X); @@ record A(int X) : B(X * 2);")]
    [InlineData("X", "@@ record A(int X, int Y) : Pair(X + 1, Y);")]
    public void A_member_whose_value_would_not_come_back_is_named(string member, string code)
    {
        Diagnostic warning = Assert.Single(Compile(code));
        Assert.Equal(DiagnosticSeverity.Warning, warning.Severity);
        Assert.StartsWith("SUC", warning.Id);
        Assert.Contains(member, warning.GetMessage(null));
        Assert.Contains("[RunLengthIgnore]", warning.GetMessage(null));
    }

    [Theory]
    [InlineData(
        "@@ record A(int X) { public int Version { get; } = 3; private readonly string _unit = \"m\"; public string U => _unit; }"
    )]
    [InlineData(
        "@@ record A(int X) { public TimeSpan Every { get; } = TimeSpan.FromSeconds(5); public int Twice { get; } = 2 * X; }"
    )]
    [InlineData("@@ class A { private int _x; public int X { get => _x; set => _x = value; } public void Raise() => _x++; }")]
    [InlineData("@@ class A { private double _k; public double C { get => _k - 273; set => _k = value + 273; } }")]
    [InlineData(
        "@@ class A { private int _x; public int X { get => _x; set { if (value < 0) { throw new Exception(); } _x = value; } } }"
    )]
    [InlineData(
        "@@ class A { int _x; public int X { get => _x; set => Set(ref _x, value); } static void Set(ref int a, int b) => a = b; }"
    )]
    [InlineData("@@ class A { string _s = \"\"; public string S { get => _s; set => _s = value?.Trim() ?? \"\"; } }")]
    [InlineData("@@ record A(int X) { private readonly int _x = X; public int X => _x; }")]
    [InlineData("@@ record A(int X) { public int X { get; } = X >= 0 ? X : throw new ArgumentException(); }")]
    [InlineData("@@ record A(string S) { public string S { get; } = S ?? throw new ArgumentException(); }")]
    [InlineData("@@ record A(int X) { public required int X { get; init; } = X; }")]
    [InlineData(
        "@@ record A(int X) { private readonly object _gate = new(); public event Action? Changed; void R() { lock (_gate) Changed!(); } }"
    )]
    [InlineData("record B(int X); @@ record A(int X, int Y) : B(X);")]
    [InlineData("class B { public B(int x) => X = x; public int X { get; } } @@ class A(int x) : B(x);")]
    [InlineData("class B { public virtual int X { get; set; } } @@ class A : B { public override int X { get; set; } }")]
    [InlineData("class B { public int Fields => 1; } @@ class A : B { public int X { get; set; } }")]
    [InlineData("@@ class A : Plain;")]
    [InlineData("@@ record A(int X, int Y) : Pair(X, Y);")]
    [InlineData("@@ record A(int X) { [RunLengthIgnore] public Guid Id { get; } = Guid.NewGuid(); }")]
    [InlineData("@@ record A(int X) { [RunLengthIgnore] public required object Cached { get; set; } }")]
    [InlineData("@@ record A(int X) { [RunLengthIgnore] private int _n; public int Raise() => _n++; }")]
    [InlineData("@@ record A(int X) { [RunLengthIgnore] public int Y { get => _y; set => _y = value; } private int _y; }")]
    [InlineData("@@ record A(int X, [RunLengthIgnore] object? Tag = null, [property: RunLengthIgnore] int Y = 4);")]
    [InlineData("[RunLengthIgnore] @@ class A : Counter { public int X { get; set; } }")]
    public void State_that_comes_back_or_is_marked_is_no_finding(string code) => Assert.Empty(Compile(code));

    private static Diagnostic[] Compile(string code) =>
        [
            .. ExampleTests
                .Compile(
                    $"using Succinct.RunLength; return; {code.Replace("@@", "[RunLengthRecord] partial")}",
                    Stream.Null,
                    Library
                )
                .Where(diagnostic => diagnostic.Severity >= DiagnosticSeverity.Warning),
        ];
}
