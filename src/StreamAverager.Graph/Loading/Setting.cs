using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Globalization;
using System.Reflection;
using System.Runtime.CompilerServices;
using StreamAverager.Formats;

namespace StreamAverager.Graph;

/// <summary>One property of a settings record, as graphs, help and the schema see it.</summary>
internal sealed class Setting(PropertyInfo property)
{
    public string Name { get; } = Spelling.Snake(property.Name);

    public PropertyInfo Property => property;

    /// <summary>The property's type, without its nullability.</summary>
    public Type Type => Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType;

    public string Description => property.GetCustomAttribute<DescriptionAttribute>()?.Description ?? "";

    public bool IsRequired => property.IsDefined(typeof(RequiredMemberAttribute));

    public bool IsShorthand => property.IsDefined(typeof(ShorthandAttribute));

    public bool NamesFile => property.IsDefined(typeof(NamesFileAttribute));

    public string? Remedy => property.GetCustomAttribute<RemedyAttribute>()?.Action;

    /// <summary>What the box that it names must give; null if it is not an input.</summary>
    public StreamKind? Accepts => property.GetCustomAttribute<InputAttribute>()?.Accepts;

    public RangeAttribute? Range => property.GetCustomAttribute<RangeAttribute>();

    public object? Default => property.GetValue(Activator.CreateInstance(property.ReflectedType!));

    /// <summary>The range in words, such as "from 1 to 100".</summary>
    public string? RangeText => Range is not { } range ? null : (range.MinimumIsExclusive, range.MaximumIsExclusive, range.Maximum) switch
    {
        (false, _, int.MaxValue or double.MaxValue) => Invariant($"at least {range.Minimum}"),
        (true, _, int.MaxValue or double.MaxValue) => Invariant($"above {range.Minimum}"),
        (false, false, _) => Invariant($"from {range.Minimum} to {range.Maximum}"),
        var (above, below, _) =>
            Invariant($"{(above ? "above" : "at least")} {range.Minimum} and {(below ? "below" : "at most")} {range.Maximum}"),
    };

    /// <summary>The settings of a record in the order of their declaration, inputs first.</summary>
    public static List<Setting> AllOf(Type record) =>
    [
        .. record.GetProperties()
            .Where(property => property.SetMethod is { IsPublic: true })
            .OrderBy(property => !property.IsDefined(typeof(InputAttribute)))
            .ThenBy(property => property.DeclaringType == record)
            .ThenBy(property => property.MetadataToken)
            .Select(property => new Setting(property)),
    ];

    /// <summary>The item type of a list setting; null for any other.</summary>
    public static Type? ItemOf(Type type) =>
        type.IsGenericType && type.GetGenericTypeDefinition() == typeof(IReadOnlyList<>) ? type.GenericTypeArguments[0] : null;

    /// <summary>The value type of a setting that maps names to values; null for any other.</summary>
    public static Type? ValueOf(Type type) =>
        type.IsGenericType && type.GetGenericTypeDefinition() == typeof(IReadOnlyDictionary<,>) ? type.GenericTypeArguments[1] : null;

    public static bool IsRecord(Type type) => type.IsClass && type != typeof(string);

    /// <summary>What a type looks like in a graph, in words.</summary>
    public static string Describe(Type type) => type switch
    {
        { IsEnum: true } => "one of " + string.Join(", ", Enum.GetNames(type).Select(Spelling.Snake)),
        _ when type == typeof(string) => "text",
        _ when type == typeof(bool) => "true or false",
        _ when type == typeof(double) => "a number",
        _ when type == typeof(int) || type == typeof(long) => "a whole number",
        _ when ItemOf(type) is { } item => item == typeof(double) ? "a list of numbers" : "a list",
        _ when ValueOf(type) is not null => "a map of names",
        _ => "a map of " + string.Join(", ", AllOf(type).Select(setting => setting.Name)),
    };

    public bool IsInRange(object value)
    {
        if (Range is not { } range)
            return true;
        var (number, least, most) = (AsNumber(value), AsNumber(range.Minimum), AsNumber(range.Maximum));
        return (range.MinimumIsExclusive ? number > least : number >= least) && (range.MaximumIsExclusive ? number < most : number <= most);
    }

    private static double AsNumber(object value) => Convert.ToDouble(value, CultureInfo.InvariantCulture);
}
