using Succinct.Graphs;

namespace Succinct.Tests.Graphs;

/// <summary>One graph in the shapes that people's tools write it.</summary>
public sealed class TableTests
{
    private static readonly (int From, int To)[] Edges =
    [
        (1, 2),
        (1, 3),
        (2, 3),
        (3, 4),
        (4, 5),
        (2, 5),
        (5, 6),
        (6, 7),
        (4, 7),
        (7, 8),
        (8, 9),
        (6, 9),
    ];
    private static readonly string[] Names = ["", "Ada", "Bo", "Cy", "Dee", "Eli", "Fay", "Gus", "Hal", "Ivy"];

    /// <summary>A row has its number {0}, the ends as integers {1} and {2}, and as names {3} and {4}.</summary>
    [Theory]
    [InlineData(",0,1", "{0},{1},{2}", "2,3")]
    [InlineData("\t0\t1", "{0}\t{1}\t{2}", "2,3")]
    [InlineData("Unnamed: 0,a,b", "{0},{3},{4}", "a,b")]
    [InlineData("\"\",\"V1\",\"V2\"", "\"{0}\",{1},{2}", "V1,V2")]
    [InlineData("\"x\" \"y\"", "\"{0}\" {1} {2}", "x,y")]
    [InlineData("\"from\" \"to\"", "\"{0}\" \"{3}\" \"{4}\"", "from,to")]
    [InlineData("when|Person.id|Person.id", "2020-01-{0}T08:00|{1}|{2}", "2,3")]
    [InlineData(null, "2020-01-{0} 12:30:00 {1} {2}", "3,4")]
    [InlineData("link,A,B,length", "{0},{1},{2},{0}.5", "A,B")]
    [InlineData(
        "trip,start_time,end_time,start_station_id,end_station_id",
        "{0},{0}0,{0}5,{1},{2}",
        "start_station_id,end_station_id"
    )]
    [InlineData("u,v,start,end", "{1},{2},{0}0,{0}5", "u,v")]
    [InlineData("weight,node1,node2", "{0},{3},{4}", "node1,node2")]
    [InlineData(null, "{1} -> {2}", "1,2")]
    [InlineData(null, "{3} Lee->{4} Lee", "1,2")]
    [InlineData(null, "{3} -- {4}", "1,3")]
    [InlineData(null, "('{3}', '{4}'),", "1,2")]
    [InlineData(null, "[{1}, {2}]", "1,2")]
    [InlineData(null, "{3} {4} {{'weight': {0}, 'kind': 'a b'}}", "1,2")]
    [InlineData(null, "(0, {1}) (0, {2}) {{}}", "1,2")]
    [InlineData(null, "id|{1}|x id|{2}|x", "1,2")]
    [InlineData(null, "#{3} #{4}", "1,2")]
    [InlineData("source,target", "#{3},#{4}", "source,target")]
    [InlineData("source,target", "{1},{2}.0", "source,target")]
    [InlineData(null, "{1}.000000000000000000e+00 {2}.000000000000000000e+00", "1,2")]
    [InlineData("node1,node2", "{3},{4}\nnode1,node2", "node1,node2")]
    [InlineData("src,dst", "{1},{2}\nsrc,dst\n#N/A,{1}\n{2},NA\n{1},\n,{2}", "src,dst")]
    [InlineData("from,to", "{3},{4}\n#REF!,{3}\n{4},NA", "from,to")]
    [InlineData("SRC,DST\n(id),(id)", "{1},{2}\n src , dst", "SRC,DST")]
    [InlineData("9 12", "{1} {2}", "1,2")]
    [InlineData("9 12", "{1} {2} 7", "1,2")]
    [InlineData(null, "{1} {2} {0} 1500000{0}", "1,2")]
    [InlineData(null, "{1},{2},{2}", "1,2")]
    public void Finds_the_ends(string? header, string row, string columns)
    {
        using NodeStream nodes = GraphReader.Open(TestGraph.Text(Table(header, row)));
        Assert.Equal((9, 12), (nodes.Header.NodeCount, nodes.Header.EdgeCount));
        Assert.Equal(columns, string.Join(',', nodes.Columns!));
    }

    [Theory]
    [InlineData(null, "15000000{0} {1} {2}", "2,3")]
    [InlineData(null, "{0},{1},{2}", "2,3")]
    [InlineData(null, "{3}\tknows\t{4}", "1,3")]
    [InlineData(null, "e{0},{3},{4}", "2,3")]
    [InlineData("nr,here,there", "{0},{1},{2}", "here,there")]
    [InlineData("who,day,whom", "{3},2020-01-{0},{4}", "WHO,whom")]
    public void Refuses_ends_in_doubt_until_they_are_named(string? header, string row, string columns)
    {
        Assert.Contains("GraphReadOptions.Columns", Faults.Of(TestGraph.Text(Table(header, row))).Cause);
        using NodeStream nodes = GraphReader.Open(TestGraph.Text(Table(header, row)), new() { Columns = columns.Split(',') });
        Assert.Equal((9, 12), (nodes.Header.NodeCount, nodes.Header.EdgeCount));
    }

    [Theory]
    [InlineData("target,weight\na,1\nb,2\n", "GraphReadOptions.Columns")]
    [InlineData("0,1,1\n1,0,0\n1,0,0\n", "dense matrix")]
    [InlineData(",a,b,c\na,0,2,1\nb,2,0,0\nc,1,0,0\n", "dense matrix")]
    [InlineData("0 1 1 2 2 3\n1 0 2 1 3 2\n", "row of sources")]
    [InlineData("from;to\n1;2\n2;3\nTotal;5\n", "total")]
    [InlineData("from;to\n1;2\n2;1,000\n", "formatted number")]
    [InlineData("a;1 b;1\nc;1 d;1\n", "GraphReadOptions.Delimiter")]
    [InlineData("Oslo Rome\nRome New York\nOslo Bonn\n", "GraphReadOptions.Delimiter")]
    [InlineData("a b\n#c b\nb d\n", "HasComments")]
    [InlineData("0,1\n50,51\n51,52\n52,53\n53,50\n", "HasHeaderRow")]
    [InlineData("user,friend\nAda,Bo\nBo,Cy\n", "HasHeaderRow")]
    [InlineData("1,2\n2,1.23457E+15\n", "rounded")]
    public void Refuses_what_would_be_a_guess(string text, string cause) =>
        Assert.Contains(cause, Faults.Of(TestGraph.Text(text)).Cause);

    [Theory]
    [InlineData("\" a\",a\na,\"a \"\n", " a|a|a ", null)]
    [InlineData("US,NA\nNA,ZA\n", "US|NA|ZA", null)]
    [InlineData("\"NA\",Bo\nBo,Cy\n", "NA|Bo|Cy", null)]
    [InlineData("Ada,Bo\nBo,ADA\nada,Bo\n", "Ada|Bo|ADA|ada", "'Ada' and 'ADA'")]
    [InlineData("Zo\u00EB,Bo\nBo,Zoe\u0308\n", "Zo\u00EB|Bo|Zoe\u0308", "Unicode form")]
    [InlineData("1.10,1.1\n1.1,1.0\n", "1.10|1.1|1.0", "all ids are names")]
    public void Keeps_names_as_they_are(string text, string ids, string? warning)
    {
        using NodeStream nodes = GraphReader.Open(TestGraph.Text(text));
        Assert.Equal(ids.Split('|'), Enumerable.Range(0, (int)nodes.Ids!.Count).Select(node => nodes.Ids[node]));
        Assert.Equal(warning is null ? 0 : 1, nodes.Warnings.Count);
        Assert.All(nodes.Warnings, actual => Assert.Contains(warning!, actual));
    }

    [Fact]
    public void Options_name_the_delimiter_and_the_weight() =>
        Assert.Equal(
            "3 2 01\n2 7\n1 7 3 4\n2 4\n",
            TestGraph
                .Read(TestGraph.Text("n:a:b\n7:x:y\n4:y:z\n"), new() { Delimiter = ':', Columns = ["a", "b", "n"] })
                .ToMetis()
        );

    private static string Table(string? header, string row) =>
        (header is null ? "" : header + "\n")
        + string.Concat(
            Edges.Select(
                (edge, index) => string.Format(null, row, index + 10, edge.From, edge.To, Names[edge.From], Names[edge.To]) + "\n"
            )
        );
}
