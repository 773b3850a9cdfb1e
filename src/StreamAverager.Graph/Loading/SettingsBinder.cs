using System.Collections;
using System.Globalization;
using System.Text.RegularExpressions;
using StreamAverager.Formats;

namespace StreamAverager.Graph;

/// <summary>Fills one box's settings record from YAML, noting every mistake and going on.</summary>
internal sealed partial class SettingsBinder(string box, Mistakes mistakes)
{
    private readonly HashSet<string> _failed = [];

    /// <summary>Whether a setting is missing or could not be read. An empty name stands for any.</summary>
    public bool HasFailed(string setting) => setting is "" ? _failed.Count > 0 : _failed.Contains(setting.Split('.')[0]);

    public object BindRecord(Type type, YamlMap map, string prefix = "")
    {
        var (record, settings) = (Activator.CreateInstance(type)!, Setting.AllOf(type));
        var given = new HashSet<Setting>();
        foreach (var entry in map.Entries)
        {
            var name = prefix + entry.Key;
            if (settings.Find(setting => YamlMap.SameKey(entry.Key, setting.Name)) is not { } setting)
            {
                var names = settings.ConvertAll(setting => setting.Name);
                var hint = entry.Key.All(char.IsAsciiDigit) ? "Within { } a comma ends a value, so write decimals with a point." : null;
                Note(entry.Place, name, $"there is no setting '{name}'. {hint ?? Spelling.Hint(entry.Key, names)}");
                // A misspelt setting is one mistake, not also a missing one.
                var nearest = Spelling.Nearest(entry.Key, names);
                foreach (var meant in settings.Where(setting => setting.Name == nearest && map[setting.Name] is null))
                {
                    given.Add(meant);
                    _failed.Add(meant.Name);
                }
            }
            else if (entry.Value is not YamlScalar { Text: null })
            {
                if (!given.Add(setting))
                    Note(entry.Place, name, $"'{name}' is given twice. Remove one.");
                else if (Bind(setting, entry.Value, prefix + setting.Name) is { } value)
                    setting.Property.SetValue(record, value);
            }
        }

        foreach (var missing in settings.Where(setting => setting.IsRequired && !given.Contains(setting)))
            Note(map.Place, prefix + missing.Name, $"'{prefix}{missing.Name}' is missing. {missing.Description}".TrimEnd());
        foreach (var unset in settings.Where(setting => setting.IsRequired && setting.Property.GetValue(record) is null))
            unset.Property.SetValue(record, EmptyOf(unset.Type));
        return record;
    }

    [GeneratedRegex(@"^-?\d+,\d+$")]
    private static partial Regex DecimalComma { get; }

    private static object? EmptyOf(Type type) =>
        type == typeof(string) ? "" : Setting.ItemOf(type) is { } item ? Array.CreateInstance(item, 0) : null;

    private static object? Parse(Type type, string text)
    {
        if (type == typeof(string))
            return text;
        if (type == typeof(bool))
            return text.ToLowerInvariant() switch { "true" or "yes" or "on" => true, "false" or "no" or "off" => false, _ => null };
        if (type.IsEnum)
            return Enum.GetValues(type).Cast<object>().FirstOrDefault(value => YamlMap.SameKey(text, Spelling.Snake(value)));

        var isHex = text.StartsWith("0x", StringComparison.OrdinalIgnoreCase);
        var number = isHex && uint.TryParse(text[2..], NumberStyles.HexNumber, null, out var bits) ? bits
            : Numbers.TryParse(text, DecimalComma.IsMatch(text), out var value) ? value : double.NaN;
        // 1,000 may be one or a thousand.
        if (!double.IsFinite(number) || text is [not '0', .., ',', _, _, _] and not ['-', '0', ..])
            return null;
        if (type == typeof(double))
            return number;
        if (!double.IsInteger(number))
            return null;
        return type == typeof(int) && Math.Abs(number) <= int.MaxValue ? (int)number
            : type == typeof(long) && Math.Abs(number) <= 1L << 53 ? (object)(long)number : null;
    }

    private object? Bind(Setting setting, YamlValue yaml, string name)
    {
        var value = Bind(setting.Type, yaml, name);
        return value is null || setting.IsInRange(value)
            ? value
            : Note(yaml.Place, name, Invariant($"'{name}' must be {setting.RangeText}, not {value}."));
    }

    private object? Bind(Type type, YamlValue yaml, string name)
    {
        if (Setting.ItemOf(type) is { } itemType)
        {
            var items = (yaml is YamlList list ? list.Items : [yaml]).ConvertAll(item => Bind(itemType, item, name));
            var array = Array.CreateInstance(itemType, items.Count);
            for (var i = 0; i < items.Count; i++)
                array.SetValue(items[i], i);
            return items.Contains(null) ? null : array;
        }

        if (Setting.ValueOf(type) is { } valueType && yaml is YamlMap named)
        {
            var values = (IDictionary)Activator.CreateInstance(typeof(OrderedDictionary<,>).MakeGenericType(typeof(string), valueType))!;
            foreach (var entry in named.Entries)
            {
                if (Bind(valueType, entry.Value, $"{name}.{entry.Key}") is { } value)
                    values[entry.Key] = value;
            }

            return values;
        }

        if (Setting.IsRecord(type) && yaml is not YamlScalar { Text: null })
        {
            if (yaml is YamlMap map)
                return BindRecord(type, map, name + ".");
            if (Setting.AllOf(type).Find(setting => setting.IsShorthand) is { } shorthand)
                return BindRecord(type, new YamlMap(yaml.Place, [new YamlEntry(shorthand.Name, yaml.Place, yaml)]), name + ".");
        }

        var text = (yaml as YamlScalar)?.Text;
        if (text is not null && Parse(type, text) is { } parsed && (type.IsValueType || type == typeof(string)))
            return parsed;

        var found = yaml switch { YamlList => "a list", YamlMap => "a map", _ => text is null ? "nothing" : $"'{text}'" };
        var nearest = type.IsEnum && text is not null ? Spelling.Nearest(text, Enum.GetNames(type).Select(Spelling.Snake)) : null;
        var hint = nearest is null ? "" : $" Did you mean '{nearest}'?";
        return Note(yaml.Place, name, $"'{name}' must be {Setting.Describe(type)}, not {found}.{hint}");
    }

    private object? Note(Place place, string name, string message)
    {
        _failed.Add(name.Split('.')[0]);
        mistakes.Add(place, $"{box}: {message}");
        return null;
    }
}
