using Microsoft.CodeAnalysis;

namespace Succinct.Generator;

/// <summary>Names each member of a record, private and inherited ones too, whose value would not come back.</summary>
internal sealed class StateAudit
{
    private readonly RecordReader _record;
    private readonly INamedTypeSymbol[] _ownTypes;
    private readonly StateFlow _flow;

    /// <summary>The stored properties, with those that they override.</summary>
    private readonly IPropertySymbol[] _stored;

    private StateAudit(RecordReader record, Compilation compilation)
    {
        _record = record;
        _ownTypes =
        [
            .. record
                .Type.WithBases()
                .Select(type => type.OriginalDefinition)
                .TakeWhile(type => type.ContainingAssembly.Is(compilation.Assembly)),
        ];
        _flow = new StateFlow(_ownTypes, compilation);
        _stored = [.. record.Fields.SelectMany(field => field.Property.WithOverridden())];
    }

    public static void Run(RecordReader record, Compilation compilation)
    {
        var audit = new StateAudit(record, compilation);
        var roundTrip = new RoundTrip(audit._flow, audit._ownTypes);
        foreach (RecordMember field in record.Fields.Where(field => !roundTrip.Holds(field)))
        {
            record.Report(Misuses.ChangedValue, field.Property);
        }

        foreach (INamedTypeSymbol type in record.Type.WithBases())
        {
            if (audit._ownTypes.Any(type.OriginalDefinition.Is))
            {
                audit.CheckOwn(type.OriginalDefinition);
            }
            else
            {
                audit.CheckForeign(type);
            }

            if (type.IsIgnored())
            {
                return;
            }
        }
    }

    /// <summary>A lock has no value, and the handlers of an event are no data.</summary>
    private static IEnumerable<ISymbol> HoldersOf(INamedTypeSymbol type) =>
        type.GetMembers()
            .OfType<IFieldSymbol>()
            .Where(field => !field.IsStatic && field.AssociatedSymbol is not IEventSymbol && !field.IsIgnored())
            .Where(field => !field.IsReadOnly || field.Type.ToDisplayString() is not ("object" or "System.Threading.Lock"))
            .Where(field => !field.IsImplicitlyDeclared || field.AssociatedSymbol is not null)
            .Select(field => field.AssociatedSymbol ?? field);

    private static bool MayBeSetFromOutside(ISymbol holder) =>
        holder switch
        {
            IPropertySymbol { SetMethod: IMethodSymbol setter } property => setter.DeclaredAccessibility != Accessibility.Private
                || !property.ExplicitInterfaceImplementations.IsEmpty,
            IFieldSymbol field => !field.IsReadOnly && field.DeclaredAccessibility != Accessibility.Private,
            _ => false,
        };

    private bool IsStored(ISymbol member) => _stored.Any(member.OriginalDefinition.Is);

    private void CheckOwn(INamedTypeSymbol type)
    {
        IEnumerable<IMethodSymbol> primary = type.InstanceConstructors.Where(Symbols.IsPrimary);
        foreach (ISymbol holder in HoldersOf(type).Concat(primary.SelectMany(constructor => constructor.Parameters)))
        {
            if (!IsIgnored(holder) && !IsStored(holder) && !BacksStored(holder) && !IsSameAfterReading(holder))
            {
                _record.Report(Misuses.HiddenState, holder, _record.HowToStore);
            }
        }
    }

    /// <summary>A field that only backs an ignored property needs no attribute of its own.</summary>
    private bool IsIgnored(ISymbol holder) =>
        holder.IsIgnored()
        || _record.Ignored.Any(ignored => ignored.Is(holder) || _flow.ReturnedBy(ignored.GetMethod).Is(holder));

    /// <remarks>The compiler does not see the private members of another assembly, so any member with code may have some.</remarks>
    private void CheckForeign(INamedTypeSymbol type)
    {
        string[] names =
        [
            .. type.GetMembers()
                .Where(member => member is IFieldSymbol or IPropertySymbol or IMethodSymbol { MethodKind: MethodKind.Ordinary })
                .Where(member => !member.IsStatic && !member.IsAbstract && !member.IsOverride && !member.IsImplicitlyDeclared)
                .Where(member => !member.IsIgnored() && !IsStored(member) && !IsOfEveryRecord(member))
                .Where(member => !type.IsRecord() || MayBeSetFromOutside(member))
                .OrderBy(member => member is IMethodSymbol)
                .Select(member => member.Name)
                .Distinct()
                .Take(5),
        ];
        if (names.Length > 0)
        {
            _record.Report(
                Misuses.ForeignState,
                _record.Type,
                type.ToDisplayString(),
                string.Join(", ", names),
                _record.HowToStore
            );
        }

        static bool IsOfEveryRecord(ISymbol member) =>
            member.Name is "EqualityContract" or "PrintMembers" or "Equals" or "Deconstruct" or "<Clone>$";
    }

    /// <summary>Whether a stored property gives the member's value as it is, or else is all that reads and changes it.</summary>
    private bool BacksStored(ISymbol holder) =>
        _stored.Any(property => _flow.ReturnedBy(property.GetMethod).Is(holder))
        || (
            _stored.Any(property => _flow.ReadBy(property.GetMethod).Any(holder.Is))
            && !MayBeSetFromOutside(holder)
            && _flow.WritesTo(holder).All(write => Repeats(write) || IsInStoredSetter(write))
        );

    private bool IsInStoredSetter(Write write) =>
        _stored.Any(property => write.Method is not null && write.Method.Is(property.SetMethod));

    private bool IsSameAfterReading(ISymbol holder) =>
        !MayBeSetFromOutside(holder) && _flow.WritesTo(holder).All(write => Repeats(write) || FollowsStoredSetter(write));

    /// <summary>Whether a write only works out a value of the one that a stored property is set to.</summary>
    private bool FollowsStoredSetter(Write write) =>
        IsInStoredSetter(write) && write.Value is not null && Expressions.Repeats(write.Value, write.Method!.Parameters[0].Is);

    /// <summary>Whether a write happens when a record is read, and then with the same value as at first.</summary>
    private bool Repeats(Write write) =>
        write is { IsAtCreation: true, Value: IOperation value }
        && (write.Method is null || write.Method.Is(_record.Constructor) || !write.Method.ContainingType.Is(_record.Type))
        && Expressions.Repeats(value, IsInput);

    private bool IsInput(ISymbol source)
    {
        if (source is not IParameterSymbol parameter)
        {
            return IsStored(source);
        }

        if (parameter.ContainingType.Is(_record.Type))
        {
            return _record.Fields.Any(field => field.Parameter.Is(parameter));
        }

        // A base class gets what the derived class passes.
        return _flow
            .ConstructorArguments.Where(argument => argument.Parameter!.OriginalDefinition.Is(parameter))
            .All(argument =>
                Expressions.Repeats(argument.Value, own => !own.ContainingType.Is(parameter.ContainingType) && IsInput(own))
            );
    }
}
