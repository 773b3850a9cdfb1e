using StreamAverager.Numerics;

namespace StreamAverager.Formats;

/// <summary>
/// Reads ERPLAB's .erp files. Their arrays are channels × points × bins and column-major, so each bin is one of our matrices.
/// </summary>
internal static class ErplabReader
{
    public static ErpSet Read(string path, Action<string>? warn = null)
    {
        using var file = Files.OpenInput(path);
        return Read(file, path, warn);
    }

    /// <exception cref="InputException">It is not such a file, or is damaged.</exception>
    public static ErpSet Read(Stream file, string path, Action<string>? warn = null)
    {
        try
        {
            return MatFile.Read(file, ErplabNames.Variable)?.Structs() is [var erp]
                ? ToSet(erp, message => warn?.Invoke($"{path} {message}")) with { Source = path }
                : throw new InvalidDataException("it has no struct named ERP");
        }
        catch (InvalidDataException error)
        {
            throw new InputException(
                $"{path} cannot be read as an ERPLAB file: {error.Message}. Copy it again, or save it in MATLAB with the option -v7.",
                error);
        }
    }

    private static ErpSet ToSet(MatStruct erp, Action<string> warn)
    {
        var (channels, bins, axis, data) = (Size(erp, "nchan"), Size(erp, "nbin"), AxisOf(erp), erp["bindata"]);
        if (data.Sizes is not [var rows, ..] || rows != channels || data.Length != (double)channels * axis.Count * bins)
            throw new InvalidDataException(Invariant($"'bindata' is not {channels} channels by {axis.Count} points by {bins} bins"));

        var (means, errors) = (ByBin(data, bins), erp["binerror"].Length == data.Length ? ByBin(erp["binerror"], bins) : null);
        var trials = erp["ntrials"].Structs() is [var counts] ? counts : throw new InvalidDataException("it has no 'ntrials'");
        var (accepted, rejected, invalid) =
            (Counts(trials["accepted"], bins), Counts(trials["rejected"], bins), Counts(trials["invalid"], bins));
        if (trials["accepted"].Length is var counted && counted > bins)
        {
            warn(Invariant($"has more counts of epochs ({counted}) than bins ({bins}), so its weights and n may belong to other bins. ")
                + "Check ERP.ntrials.accepted.");
        }

        var quality = erp["dataquality"].Structs()
            .Select(measure => QualityOf(measure, channels, axis, bins))
            .OfType<QualityMeasure[]>()
            .ToList();
        var places = erp["chanlocs"].Structs();
        var labels = Spelling.Distinct([.. places.Select(place => place["labels"].Text())], channels, "");
        var names = Spelling.Distinct([.. erp["bindescr"].Cells().Select(cell => cell.Text())], bins, "bin ");
        var isGrand = erp["history"].Text() == ErplabNames.GrandHistory || quality.Exists(measure => measure[0].Combined is not null);
        return new ErpSet(labels, axis, [.. Enumerable.Range(0, bins).Select(ToCondition)])
        {
            Unit = ErplabNames.UnitOf(erp["datatype"].Text()),
            Locations = labels.Zip(places.Select(LocationOf)).ToDictionary(),
            Reference = erp["ref"].Text(),
            Members = isGrand ? [.. erp["workfiles"].Cells().Select(cell => cell.Text())] : [],
        };

        ErpCondition ToCondition(int bin)
        {
            // A bin that was computed from others may have a waveform without a count.
            var isNull = accepted[bin] == 0 && means[bin].All(value => value is 0 or double.NaN);
            return new ErpCondition(names[bin], accepted[bin], isNull ? [] : means[bin])
            {
                Error = isNull || errors is null ? [] : errors[bin],
                Rejected = ByReason("artifact", rejected[bin]),
                Dropped = ByReason("invalid", invalid[bin]),
                Quality = isNull ? [] : [.. quality.Select(measure => measure[bin])],
            };
        }
    }

    private static int Size(MatStruct erp, string field) =>
        erp[field].Numbers() is [>= 1 and <= 1 << 16 and var size] && double.IsInteger(size)
            ? (int)size
            : throw new InvalidDataException($"'{field}' is not a whole number from 1 to 65,536");

    private static Axis AxisOf(MatStruct erp)
    {
        var points = erp["times"].Numbers();
        if (points.Length == 0 || !points.All(double.IsFinite) || points.Zip(points.Skip(1)).Any(pair => pair.First >= pair.Second))
            throw new InvalidDataException("'times' is not a row of rising numbers");
        if (erp["datatype"].Text().EndsWith("FFT", StringComparison.OrdinalIgnoreCase))
            return Axis.OfFrequency(points);
        return erp["srate"].Numbers() is [> 0 and < double.PositiveInfinity and var rate]
            ? Axis.OfTime(points.Select(milliseconds => milliseconds / 1000), rate)
            : throw new InvalidDataException("'srate' is not a number above 0");
    }

    private static double[][] ByBin(MatArray array, int bins) => [.. array.Numbers().Chunk(array.Length / bins)];

    // ERPLAB's bin operations do not always lengthen these.
    private static long[] Counts(MatArray array, int bins) => array.Numbers() is var counts && counts.All(ErpCondition.IsCount)
        ? [.. Enumerable.Range(0, bins).Select(bin => (long)counts.ElementAtOrDefault(bin))]
        : throw new InvalidDataException($"'ntrials.{array.Name}' holds a count that is negative or not whole");

    private static Dictionary<string, long> ByReason(string reason, long count) => count > 0 ? new() { [reason] = count } : [];

    private static double[] LocationOf(MatStruct place) =>
        [.. ErplabNames.Coordinates.Select(field => place[field].Numbers() is [var value] ? value : double.NaN)];

    // Null for a measure without data, and for one that has gone stale because channels or bins were added since.
    private static QualityMeasure[]? QualityOf(MatStruct measure, int channels, Axis axis, int bins)
    {
        var ((name, combined), times, data) = (ErplabNames.MeasureOf(measure["type"].Text()), measure["times"].Numbers(), measure["data"]);
        var count = times.Length / 2;
        if (data.Length != (double)channels * (count > 0 ? count : axis.Count) * bins || !times.All(double.IsFinite))
            return null;
        var windows = Enumerable.Range(0, count).Select(i => new QualityWindow(times[i] / 1000, times[count + i] / 1000)).ToArray();
        return [.. ByBin(data, bins).Select(values => new QualityMeasure(name, windows, values) { Combined = combined })];
    }
}
