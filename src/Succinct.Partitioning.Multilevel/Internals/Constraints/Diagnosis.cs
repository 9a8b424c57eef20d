namespace Succinct.Partitioning.Multilevel.Internals.Constraints;

/// <summary>Finds the constraint that binds, by leaving out one at a time.</summary>
internal static class Diagnosis
{
    /// <param name="constraints">Constraints for which no partition was found.</param>
    /// <param name="fewestMoves">The moves with which all the others were met, if they were.</param>
    /// <param name="best">By how far they were missed.</param>
    /// <param name="probe">Tries the same graph with other options.</param>
    public static ConstraintException Explain(
        ConstraintSet constraints,
        long? fewestMoves,
        Verdict best,
        Func<MultilevelOptions, Verdict> probe
    )
    {
        MultilevelOptions options = constraints.Options;

        if (fewestMoves is long moves)
        {
            return constraints.TooManyMoves(moves, "The best that was found needs");
        }

        (bool IsSet, string Name, string Failure, MultilevelOptions Without)[] all =
        [
            (
                constraints.HasLeasts,
                "MultilevelOptions.UnderloadPercent",
                "leaves no block too light",
                options with
                {
                    UnderloadPercent = null,
                }
            ),
            (
                constraints.HasFixed && constraints.IsConnected,
                "MultilevelOptions.Fixed",
                "makes each block one piece around the fixed nodes",
                options with
                {
                    Fixed = null,
                }
            ),
            (
                constraints.IsConnected,
                "MultilevelOptions.Connected",
                "makes each block one piece",
                options with
                {
                    Connected = false,
                }
            ),
            (
                constraints.HasFixed && !constraints.IsConnected,
                "MultilevelOptions.Fixed",
                "keeps the fixed nodes",
                options with
                {
                    Fixed = null,
                }
            ),
        ];
        foreach ((_, string name, string failure, MultilevelOptions without) in all.Where(constraint => constraint.IsSet))
        {
            if (ComesNear(without))
            {
                return new(
                    $"No partition within the limits was found that {failure}. Allow more imbalance, or leave out {name}."
                );
            }
        }

        string[] names = [.. all.Where(constraint => constraint.IsSet).Select(constraint => constraint.Name).Distinct()];
        string measures = string.Join(
            " and ",
            Enumerable.Range(0, constraints.Measures.Count).Select(constraints.Measures.NameOf)
        );
        bool doesLimitBind =
            names.Length <= 1 || !ComesNear(options with { UnderloadPercent = null, Fixed = null, Connected = false });
        return new(
            doesLimitBind
                ? $"No partition within the limits on {measures} was found. Allow more imbalance, or take fewer blocks."
                : $"No partition within the limits was found that keeps {string.Join(" and ", names)}. Leaving out only one did not help."
        );

        // A probe is short of time, so one that leaves little of the violation counts too.
        bool ComesNear(MultilevelOptions fewer) =>
            probe(fewer with { StartFrom = null, MaxMovedPercent = null }).Violation <= best.Violation / 4;
    }
}
