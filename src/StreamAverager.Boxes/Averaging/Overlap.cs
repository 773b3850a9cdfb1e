namespace StreamAverager.Boxes;

/// <summary>
/// Finds that the spectra or windows of an average share samples, which makes its interval too narrow. Epochs in time may overlap
/// without harm, since at each point of their average the samples are far apart.
/// </summary>
internal sealed class Overlap
{
    private const double Negligible = 0.05;

    // Under a taper, windows that overlap by half are all but independent, as in Welch's method.
    private const double UnderTaper = 0.5;

    private readonly Dictionary<int, double> _newest = [];
    private readonly double _length;
    private bool _isReported;

    private Overlap(double length) => _length = length;

    /// <summary>The advice for windows, whose overlap the graph shows; null if none is due.</summary>
    public static string? OfWindows(BoxPlan box)
    {
        var isTapered = box.Nearest<SpectrumSettings>() is { Taper: not Taper.None };
        return box.Nearest<WindowSettings>() is { Step: { } step } window && 1 - (step / window.Length) is var share
            && share > (isTapered ? UnderTaper : Negligible)
            ? Describe("The windows", share) + " Raise 'step' of the window box to its 'length'."
            : null;
    }

    /// <summary>A watch on what is made of epochs at markers, whose overlap only the run shows; null for any other input.</summary>
    public static Overlap? Watch(BoxPlan average, MatrixLayout input) =>
        input is { Axis.Kind: not AxisKind.Time, Averaging: null } && average.Nearest<PerpScoreSettings>() is null
            && average.Nearest<EpochSettings>() is { } epoch
            ? new(epoch.End - epoch.Start)
            : null;

    public void Add(in Matrix matrix, BoxHost host)
    {
        var apart = Math.Abs(matrix.Time - _newest.GetValueOrDefault(matrix.Condition, double.NaN));
        _newest[matrix.Condition] = matrix.Time;
        if (_isReported || !(1 - (apart / _length) > Negligible))
            return;

        _isReported = true;
        var finding = Describe($"Epochs of '{host.ConditionOf(matrix)}'", 1 - (apart / _length));
        host.Advise(finding + " Make the epochs no longer than the time between their markers.");
        host.Note(finding);
    }

    private static string Describe(string what, double share) =>
        Invariant($"{what} overlap by {100 * share:0}%, so they are not independent and the errors come out too small.");
}
