using System.Runtime.CompilerServices;
using Succinct.RunLength.Internals.Conditions;
using Succinct.RunLength.Internals.Scanning;
using Succinct.RunLength.Internals.Sources;

namespace Succinct.RunLength;

/// <summary>A test of records, for <see cref="RunLengthQuery{T}.Where"/>. A record's fields make them. Immutable.</summary>
/// <remarks>In <c>a &amp; b</c> and <c>a | b</c>, the second is tested only where the first does not settle the outcome.</remarks>
public sealed class RecordCondition<T>
{
    private readonly Func<Scan, RunSource<T>, IScanCondition>? _bind;
    private readonly Operator _operator;
    private readonly RecordCondition<T>[] _operands = [];

    internal RecordCondition(Func<Scan, RunSource<T>, IScanCondition> bind) => _bind = bind;

    private RecordCondition(Operator own, RecordCondition<T>[] operands) => (_operator, _operands) = (own, operands);

    private enum Operator
    {
        None,
        And,
        Or,
        Not,
    }

    /// <summary>The records that pass both.</summary>
    public static RecordCondition<T> operator &(RecordCondition<T> left, RecordCondition<T> right) =>
        Join(Operator.And, left, right);

    /// <summary>The records that pass either.</summary>
    public static RecordCondition<T> operator |(RecordCondition<T> left, RecordCondition<T> right) =>
        Join(Operator.Or, left, right);

    /// <summary>All records that do not pass, so also those that fail for a null or a NaN.</summary>
    public static RecordCondition<T> operator !(RecordCondition<T> condition)
    {
        ArgumentNullException.ThrowIfNull(condition);
        return new(Operator.Not, [condition]);
    }

    internal IScanCondition Bind(Scan scan, RunSource<T> source)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        IScanCondition[] operands = Array.ConvertAll(_operands, operand => operand.Bind(scan, source));
        return _operator switch
        {
            Operator.And => new AndCondition(operands),
            Operator.Or => AndCondition.AnyOf(scan, operands),
            Operator.Not => new NotCondition(operands[0], scan.Spare()),
            _ => _bind!(scan, source),
        };
    }

    /// <summary>A chain of one operator stays flat, however long it gets.</summary>
    private static RecordCondition<T> Join(Operator own, RecordCondition<T> left, RecordCondition<T> right)
    {
        ArgumentNullException.ThrowIfNull(left);
        ArgumentNullException.ThrowIfNull(right);
        return new(
            own,
            [.. left._operator == own ? left._operands : [left], .. right._operator == own ? right._operands : [right]]
        );
    }
}
