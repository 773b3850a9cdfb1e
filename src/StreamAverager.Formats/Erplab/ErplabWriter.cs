using StreamAverager.Numerics;
using Fields = System.Collections.Generic.OrderedDictionary<string, StreamAverager.Formats.MatValue>;

namespace StreamAverager.Formats;

/// <summary>Writes an ERP set as ERPLAB's .erp file, with the fields of its version 13.00 in their order.</summary>
public static class ErplabWriter
{
    private const int ArtifactFlags = 8;

    /// <summary>Replaces the file atomically.</summary>
    public static void Write(string path, ErpSet set)
    {
        CheckAxis(set.Axis);
        // A run whose markers all came to nothing knows no condition, and a file needs a bin.
        if (set.Conditions.Count == 0)
            set = set with { Conditions = [new ErpCondition("", 0, [])] };
        var erp = MatValue.Structs(ToFields(path, set));
        Files.Replace(path, stream => MatFile.Write(stream, ErplabNames.Variable, erp));
    }

    /// <exception cref="InputException">ERPLAB has no place for such averages.</exception>
    internal static void CheckAxis(Axis axis)
    {
        if (axis.Kind != AxisKind.Time)
            throw new InputException($"ERPLAB files are written only for averages in time, and these have {axis}. Write a CSV instead.");
    }

    /// <summary>Without the last digit's noise, since ERPLAB looks times up by equality.</summary>
    internal static double Milliseconds(double seconds) => Math.Round(seconds * 1000, 9);

    private static Fields ToFields(string path, ErpSet set) => new()
    {
        ["erpname"] = Path.GetFileNameWithoutExtension(path),
        ["filename"] = Path.GetFileName(path),
        ["filepath"] = "",
        ["workfiles"] = MatValue.Texts(set.Members),
        ["subject"] = "",
        ["nchan"] = set.Channels.Count,
        ["nbin"] = set.Conditions.Count,
        ["pnts"] = set.Axis.Count,
        ["srate"] = set.Axis.Rate,
        ["xmin"] = set.Axis.Points[0],
        ["xmax"] = set.Axis.Points[^1],
        ["times"] = MatValue.Row(set.Axis.Points.Select(Milliseconds)),
        ["bindata"] = ByBin(set, set.Axis.Count, bin => bin.Mean, missing: 0),
        ["binerror"] = HasError(set) ? ByBin(set, set.Axis.Count, bin => bin.Error, missing: 0) : MatValue.Empty,
        ["datatype"] = ErplabNames.DataTypeOf(set.Unit),
        ["ntrials"] = MatValue.Structs(new Fields
        {
            // ERPLAB weights by this, so it is the epochs in the average, and not all that a moving window has seen.
            ["accepted"] = MatValue.Row(set.Conditions.Select(bin => (double)bin.Count)),
            ["rejected"] = MatValue.Row(set.Conditions.Select(bin => (double)bin.Rejected.Values.Sum())),
            ["invalid"] = MatValue.Row(set.Conditions.Select(bin => (double)bin.Dropped.Values.Sum())),
            ["arflags"] = MatValue.Numbers(new double[set.Conditions.Count * ArtifactFlags], set.Conditions.Count, ArtifactFlags),
        }),
        ["pexcluded"] = Math.Round(set.RejectedPercent, 1, MidpointRounding.AwayFromZero),
        ["isfilt"] = 0,
        ["chanlocs"] = MatValue.Structs([.. set.Channels.Select(label => Location(label, set.Locations.GetValueOrDefault(label)))]),
        ["ref"] = set.Reference,
        ["bindescr"] = MatValue.Texts([.. set.Conditions.Select(bin => bin.Name)]),
        ["saved"] = "yes",
        ["history"] = set.Members.Count > 0 ? ErplabNames.GrandHistory : "",
        ["version"] = "13.00",
        ["splinefile"] = "",
        ["EVENTLIST"] = MatValue.Empty,
        ["dataquality"] = MatValue.Structs([.. Quality(set).DefaultIfEmpty(Measure("empty", [], MatValue.Empty))]),
    };

    private static bool HasError(ErpSet set) => set.Conditions.Any(bin => bin.Error.Length > 0);

    private static MatValue ByBin(ErpSet set, int rows, Func<ErpCondition, double[]?> values, double missing)
    {
        var length = set.Channels.Count * rows;
        var all = new double[length * set.Conditions.Count];
        Array.Fill(all, missing);
        foreach (var (bin, condition) in set.Conditions.Index())
            values(condition)?.CopyTo(all, bin * length);
        return MatValue.Numbers(
            all, set.Conditions.Count > 1 ? [set.Channels.Count, rows, set.Conditions.Count] : [set.Channels.Count, rows]);
    }

    private static Fields Location(string label, double[]? coordinates)
    {
        var fields = new Fields { ["labels"] = label };
        foreach (var (i, name) in ErplabNames.Coordinates.Index())
            fields[name] = coordinates is null || double.IsNaN(coordinates[i]) ? MatValue.Empty : coordinates[i];
        return fields;
    }

    // ERPLAB's grand averager expects baseline noise, pointwise SEM and analytic SME in the first three places.
    private static IEnumerable<Fields> Quality(ErpSet set)
    {
        var measures = set.Conditions.SelectMany(bin => bin.Quality).DistinctBy(measure => (measure.Name, measure.Combined)).ToList();
        if (HasError(set) && !measures.Exists(measure => measure.Name == QualityMeasure.Sem))
            measures.Add(new QualityMeasure(QualityMeasure.Sem, [], []));
        string[] usual = [QualityMeasure.BaselineSd, QualityMeasure.Sem, QualityMeasure.Sme];
        var leading = usual.Select(name => measures.Find(measure => measure.Name.StartsWith(name, StringComparison.Ordinal)));
        return leading.OfType<QualityMeasure>()
            .Union(measures)
            .Select(measure => Measure(ErplabNames.TypeOf(measure), measure.Windows, DataOf(set, measure)));
    }

    private static MatValue DataOf(ErpSet set, QualityMeasure like)
    {
        return like.Values.Length == 0
            ? MatValue.Empty
            : ByBin(set, like.Values.Length / set.Channels.Count, ValuesIn, missing: double.NaN);

        double[]? ValuesIn(ErpCondition bin) => bin.Quality
            .Where(measure => measure.Name == like.Name && measure.Combined == like.Combined)
            .FirstOrDefault(measure => measure.Windows.SequenceEqual(like.Windows))?.Values;
    }

    private static Fields Measure(string type, IReadOnlyList<QualityWindow> windows, MatValue data)
    {
        double[] starts = [.. windows.Select(window => Milliseconds(window.Start))];
        double[] ends = [.. windows.Select(window => Milliseconds(window.End))];
        return new()
        {
            ["type"] = type,
            ["times"] = windows.Count > 0 ? MatValue.Numbers([.. starts, .. ends], windows.Count, 2) : MatValue.Empty,
            ["data"] = data,
            ["time_window_labels"] = MatValue.Texts(
                type.StartsWith("aSME", StringComparison.Ordinal)
                    ? [.. starts.Zip(ends, (start, end) => Invariant($"aSME at {start} to {end}"))]
                    : []),
            ["comments"] = MatValue.Empty,
        };
    }
}
