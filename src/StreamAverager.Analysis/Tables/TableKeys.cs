namespace StreamAverager.Analysis;

/// <summary>The columns that say where a value belongs.</summary>
internal static class TableKeys
{
    public const string Group = "group", Subject = "subject", Sensor = "sensor", Condition = "condition", Epoch = "epoch", Time = "time";

    /// <summary>From the top down.</summary>
    public static readonly string[] Hierarchy = [Group, Subject, Sensor, Condition, Epoch];

    /// <summary>The tables of spectra and feature vectors have one of the others in place of time.</summary>
    public static readonly string[] Axes = [Time, "frequency", "feature"];

    public static bool IsAxis(string column) => Axes.Contains(Plain(column));

    public static bool IsKey(string column) => IsAxis(column) || Hierarchy.Contains(Plain(column));

    /// <summary>A column's name without what people spell in different ways.</summary>
    public static string Plain(string column) => string.Concat(column.ToLowerInvariant().Split([' ', '_', '-']));
}
