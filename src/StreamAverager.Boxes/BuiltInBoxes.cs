using System.Reflection;

namespace StreamAverager.Boxes;

/// <summary>The boxes that come with the program.</summary>
public static class BuiltInBoxes
{
    /// <summary>To make a catalog with plug-ins.</summary>
    public static Assembly Assembly => typeof(BuiltInBoxes).Assembly;

    /// <summary>These boxes alone.</summary>
    public static BoxCatalog Catalog { get; } = new(Assembly);

    /// <summary>Whether a signal has the channels that <c>ica</c> needs, with no setting.</summary>
    public static bool CanRemoveBlinks(SignalLayout layout) => layout.Channels.Count(ChannelKinds.IsElectrode) >= BlinkFit.FewestChannels
        && layout.Channels.Zip(Montage.Of([.. layout.Labels]).Positions).Any(each => IcaSettings.IsNearEyes(each.First, each.Second));
}
