using StreamAverager.Lsl;

namespace StreamAverager.Formats;

/// <summary>What a .vhdr file says about its recording, whichever way the samples are stored.</summary>
internal sealed class BrainVisionHeader
{
    public const string Common = "Common Infos";

    public BrainVisionHeader(string path)
    {
        Ini = new BrainVisionIni(path);
        Ini.Choice(Common, "DataType", "TIMEDOMAIN");
        IsBinary = Ini.Choice(Common, "DataFormat", "ASCII", "BINARY") is "BINARY";
        IsVectorized = Ini.Choice(Common, "DataOrientation", "MULTIPLEXED", "VECTORIZED") is "VECTORIZED";
        Samples = Ini.Whole(Common, "DataPoints", 0, 1L << 40) is > 0 and var points ? points : null;

        var interval = Ini.Find(Common, "SamplingInterval") ?? throw Ini.Lacks("SamplingInterval");
        Rate = Numbers.WithEitherMark(interval.Value) is >= 1e-3 and <= 1e12 and var microseconds
            ? 1e6 / microseconds
            : throw Ini.Error(interval, $"SamplingInterval is '{interval.Value}', and must be a number of microseconds above 0.");

        var count = (int)(Ini.Whole(Common, "NumberOfChannels", 1, RecordedStreams.MostChannels) ?? throw Ini.Lacks("NumberOfChannels"));
        var listed = Ini.In("Channel Infos").ToLookup(entry => entry.Key, StringComparer.OrdinalIgnoreCase);
        (Channels, Resolutions) = (new ChannelInfo[count], new double[count]);
        for (var i = 0; i < count; i++)
        {
            // Without the section the specification's defaults hold. With part of it, the header was cut or its count is wrong.
            var key = Invariant($"Ch{i + 1}");
            var entry = listed.Count == 0 ? new(key, "", 0) : listed[key].FirstOrDefault() ?? throw Ini.Lacks($"channel {key}");
            var fields = BrainVisionIni.Fields(entry, least: 4);
            Channels[i] = new ChannelInfo(fields[0] is "" ? key[2..] : fields[0], fields[3] is "" ? "\u00B5V" : fields[3]);
            var resolution = fields[2] is "" ? "1" : fields[2];
            if (!Numbers.TryParse(resolution, decimalComma: false, out Resolutions[i]) || !double.IsFinite(Resolutions[i]))
                throw Ini.Error(entry, $"the resolution '{fields[2]}' is not a number.");
        }
    }

    public BrainVisionIni Ini { get; }

    public bool IsBinary { get; }

    /// <summary>Whether all of a channel's samples come before the next channel's.</summary>
    public bool IsVectorized { get; }

    /// <summary>How many samples the header promises, if it says.</summary>
    public long? Samples { get; }

    public double Rate { get; }

    public ChannelInfo[] Channels { get; }

    /// <summary>For each channel, what a stored 1 is in its unit.</summary>
    public double[] Resolutions { get; }

    /// <summary>Whether each sample holds one value more than there are channels, as a V-Amp's do.</summary>
    public bool HasExtraValue => FileStart.ExtensionOf(Ini.Path) is ".ahdr"
        || (FileStart.ExtensionOf(Ini.Path) is not ".vhdr" && new FileStart(Ini.Path).Text.Contains("V-Amp", StringComparison.Ordinal));

    /// <summary>The header of the recording that a file is part of; null if it is part of none.</summary>
    public static string? PathOf(FileStart file) => file.Extension switch
    {
        ".vhdr" or ".ahdr" => file.Path,
        ".eeg" or ".vmrk" or ".amrk" or ".dat" =>
            Array.Find([Path.ChangeExtension(file.Path, ".vhdr"), Path.ChangeExtension(file.Path, ".ahdr")], File.Exists),
        _ => file.Text.Replace(" ", "") is var start && start.StartsWith("BrainVision", StringComparison.Ordinal)
            && start.Contains("HeaderFile", StringComparison.Ordinal) ? file.Path : null,
    };

    /// <summary>The data or marker file, which is always beside the header. Null if the header names none.</summary>
    public string? FileOf(string key, string usualExtension, ReadReport report)
    {
        if (Ini.Find(Common, key) is not { } entry)
            return null;
        var name = entry.Value[(entry.Value.LastIndexOfAny(['/', '\\']) + 1)..].Replace("$b", Path.GetFileNameWithoutExtension(Ini.Path));
        var named = Path.Join(Path.GetDirectoryName(Ini.Path), name);
        if (File.Exists(named))
            return named;

        // People rename the three files and leave the names inside them.
        string[] extensions = [Path.GetExtension(name), usualExtension];
        var renamed = extensions.Select(extension => Path.ChangeExtension(Ini.Path, extension)).FirstOrDefault(File.Exists);
        report.Warn($"{Ini.Path} names the {key} '{name}', which is not there.{(renamed is null ? "" : $" {renamed} is read instead.")}");
        return renamed;
    }
}
