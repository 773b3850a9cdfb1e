namespace StreamAverager.Formats;

/// <summary>What a FIF file says about its channels and rate, whatever kind of samples it holds.</summary>
internal sealed class FifInfo
{
    public FifInfo(FifFile file, ReadReport report)
    {
        var info = file.Root.Blocks(FifBlockKind.Info).FirstOrDefault() ?? throw new InvalidDataException("it describes no channels");
        var names = info.Blocks(FifBlockKind.Channel).Select(channel => channel.Text(FifKind.LongName)).ToList();
        var all = info.All(FifKind.Channel).Select((tag, i) => FifChannel.Of(i, tag.Data, names.ElementAtOrDefault(i))).ToList();
        Stored = all.Count is > 0 and <= RecordedStreams.MostChannels && all.Count == info.Number(FifKind.ChannelCount)
            ? all.Count
            : throw new InvalidDataException("it describes more or fewer channels than it says it has");
        Rate = RecordedStreams.CheckRate(info.Number(FifKind.Rate));
        Date = DateOf(info);

        Channels = all.FindAll(channel => !channel.IsMeg);
        if (Channels.Count == 0)
            throw new InputException($"{file.Path} has only MEG channels, which are not read.");
        if (Channels.Count < Stored)
            report.Warn(Invariant($"{file.Path}: its {Stored - Channels.Count} MEG channels are left out."));

        Bad = [.. info.Blocks(FifBlockKind.BadChannels).SelectMany(list => FifText.DecodeList(list.Bytes(FifKind.ChannelNames)))
            // A list of names has them as they are in the channels' records, cut to 15 characters.
            .Select(name => all.Find(channel => channel.ShortName == name)?.Info.Label ?? name)
            .Intersect(Channels.Select(channel => channel.Info.Label))];
        if (info.Blocks(FifBlockKind.Projector).Count(projector => projector.Number(FifKind.IsApplied) is null or 0) is > 0 and var waiting)
        {
            report.Warn(Invariant($"{file.Path} has {waiting} projector{(waiting > 1 ? "s" : "")} not yet applied, such as an average ")
                + "reference may be. Values are read as stored. To have it applied, call apply_proj() in MNE and save again.");
        }
    }

    /// <summary>The channels that are read.</summary>
    public List<FifChannel> Channels { get; }

    /// <summary>How many channels the file holds.</summary>
    public int Stored { get; }

    public double Rate { get; }

    /// <summary>When the acquisition began, in Unix seconds.</summary>
    public double? Date { get; }

    /// <summary>The labels that are marked as bad.</summary>
    public string[] Bad { get; }

    // MNE writes an impossible number of microseconds for no date.
    public static double? DateOf(FifBlock block) =>
        block.Numbers(FifKind.Date) is [var seconds, >= 0 and < 1e6 and var microseconds] ? seconds + (microseconds / 1e6) : null;
}
