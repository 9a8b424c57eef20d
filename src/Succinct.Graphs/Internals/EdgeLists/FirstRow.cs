using System.Text;
using Succinct.Graphs.Internals.Detection;
using Succinct.Graphs.Internals.Input;
using Succinct.Graphs.Internals.Sorting;
using Succinct.Graphs.Internals.Tables;

namespace Succinct.Graphs.Internals.EdgeLists;

/// <summary>What only the whole list can tell about its first row: whether it is an edge, a header or a line of counts.</summary>
internal sealed class FirstRow(TableLayout layout, long line, IdCollector ids, List<string> warnings)
{
    private readonly string _from = layout.FirstEnds.From;
    private readonly string _to = layout.FirstEnds.To;

    /// <summary>A METIS file whose first lines are all alike passes for an edge list, until its header counts its lines.</summary>
    public void RefuseIfMetisHeader(long lastLine)
    {
        if (
            ids is { HasNames: false, Edges.Count: > Sample.MaxRows }
            && Counts() is (long n, long m)
            && (n == ids.Edges.Count - 1 || n == lastLine - line)
            && ids.Edges.Greatest == Math.Max(n, m)
        )
        {
            throw Evidence.Ambiguous(line, "a METIS graph", GraphFormat.Metis);
        }
    }

    /// <summary>Whether it gives the number of rows after it, and a number of nodes that their ids agree with.</summary>
    public bool CountsTheRest()
    {
        long rest = ids.Edges.Count - 1;
        if (
            ids.HasNames
            || layout.Header is not null
            || Counts() is not (long n, long m)
            || m <= 3
            || (m != rest && m != rest / 2.0)
            || ids.Edges.Least < 0
        )
        {
            return false;
        }

        ulong greatest = 0;
        ids.Edges.Rewind();
        ids.Edges.TryRead(out _, out _, out _);
        while (ids.Edges.TryRead(out ulong from, out ulong to, out _))
        {
            greatest = Math.Max(greatest, Math.Max(from, to));
        }

        if ((long)greatest > n || (m != rest && m <= n))
        {
            return false;
        }

        // With an id that no other row has, it is no edge. Without one, it may be.
        bool isSure = m == rest && (m > n || (long)greatest >= n - 1 || layout.StartsWithShortRow);
        warnings.Add(
            isSure
                ? $"took the first row, '{_from} {_to}', as the numbers of nodes and edges; "
                    + "GraphReadOptions.HasHeaderRow = false reads it as an edge"
                : throw InDoubt("count the nodes and edges")
        );
        return true;
    }

    /// <summary>Refuses a header whose words are nodes, and a first edge that stands apart and looks like a header.</summary>
    public void RequireNoDoubtOfNames()
    {
        if (layout.Header is not null)
        {
            if (layout.IsHeaderGuessed && (ids.Has(layout.HeaderEnds.From) || ids.Has(layout.HeaderEnds.To)))
            {
                throw new GraphFormatException(
                    layout.LeadingLines,
                    "this row looks like a header, but its words are nodes in other rows. Say whether it is one, "
                        + "with GraphReadOptions.HasHeaderRow = true or GraphReadOptions.HasHeaderRow = false"
                );
            }
        }
        else if (ids is { HasNames: true, FirstNamesRecur: false, Edges.Count: > 1 })
        {
            warnings.Add(
                layout.FirstRowLooksApart
                    ? throw InDoubt("be a header")
                    : $"the first row is read as an edge, though '{Show(_from)}' and '{Show(_to)}' never come again; "
                        + "GraphReadOptions.HasHeaderRow = true skips it"
            );
        }
    }

    /// <summary>pandas heads unnamed columns with 0 and 1, which then make an edge of their own, far from all other ids.</summary>
    public void RequireNoDoubtOfNumbers(SortedGraph graph)
    {
        if (
            layout is { Header: null, Delimiter: not Fields.Blanks }
            && (_from, _to) is ("0", "1")
            && !ids.HasNames
            && graph.Ids is { Count: > 5 } all
            && all[0] == "0"
            && all[2] != "2"
        )
        {
            var batch = new NodeBatch();
            graph.Read(batch);
            graph.Restart();
            if (batch.Count > 1 && batch.GetNeighbors(0).Length + batch.GetNeighbors(1).Length == 2)
            {
                throw InDoubt("number the columns");
            }
        }
    }

    private static string Show(string cell) => Encoding.UTF8.GetString(Encoding.Latin1.GetBytes(cell));

    private (long Nodes, long Edges)? Counts() =>
        long.TryParse(_from, out long n) && long.TryParse(_to, out long m) ? (n, m) : null;

    private GraphFormatException InDoubt(string alternative) =>
        new(
            line,
            $"the first row, '{Show(_from)}' and '{Show(_to)}', may be an edge or may {alternative}. "
                + "GraphReadOptions.HasHeaderRow = true skips it, "
                + "and GraphReadOptions.HasHeaderRow = false reads it"
        );
}
