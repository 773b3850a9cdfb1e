using StreamAverager.Formats;

namespace StreamAverager.Analysis;

/// <summary>The ERP sets of a study, one for each participant, with the waves that were asked for.</summary>
public sealed class Study
{
    private readonly IReadOnlyList<string> _notices;

    private Study(IReadOnlyList<ErpSet> sets, StudyOptions options, IReadOnlyList<string> notices) =>
        (Sets, Options, _notices) = (sets, options, notices);

    /// <summary>The sets. Messages call each by its <see cref="ErpSet.Source"/>.</summary>
    public IReadOnlyList<ErpSet> Sets { get; }

    /// <summary>What tables call each set: its file, or where files share a name, its folder.</summary>
    public IReadOnlyList<string> Names => field ??= PathNames.Shortest([.. Sets.Select(set => set.Source)], '/');

    /// <summary>What reading had to say, and the signs that the sets are not of different people who were treated alike.</summary>
    public IReadOnlyList<string> Warnings => field ??= [.. WarningsAsRuns, .. SetDoubts.AboutPeople(Sets)];

    internal IReadOnlyList<string> WarningsAsRuns => [.. _notices, .. SetDoubts.AboutMethods(Sets, Options)];

    internal StudyOptions Options { get; }

    /// <summary>Reads the files that <see cref="ErpSetPaths.Expand"/> gave.</summary>
    /// <exception cref="InputException">One cannot be read, or a wave cannot be made.</exception>
    public static Study Read(IReadOnlyList<string> paths, StudyOptions? options = null, CancellationToken stop = default)
    {
        options ??= new();
        var files = Files.ReadEach(paths, path => ReadOne(path, options.SkipsEmpty), stop);
        var (sets, notices) = (files.Select(file => file.Set).OfType<ErpSet>().ToList(), files.SelectMany(file => file.Notices));
        return sets.Count > 0 ? Of(sets, options, notices) : throw new InputException($"There is no average in {Spelling.List(paths)}.");
    }

    /// <summary>The sets with the same channels in the same order, and the same spelling of conditions.</summary>
    /// <param name="allowMissingChannels">Whether a set may lack channels, which are then NaN.</param>
    /// <exception cref="InputException">They differ in more than that.</exception>
    public IReadOnlyList<ErpSet> Aligned(bool allowMissingChannels = false) => SetAlignment.Align(Sets, allowMissingChannels);

    /// <summary>The study with a wave more in each set, which is called by its formula.</summary>
    /// <exception cref="InputException">It cannot be made.</exception>
    public Study WithWave(string formula)
    {
        List<string> notices = [.. _notices];
        return Sets.Any(set => set.Find(formula) is not null)
            ? this
            : new(new Wave(formula.Trim(), formula, "--of").AddTo(Sets, notices.Add), Options, notices);
    }

    internal static Study Of(IReadOnlyList<ErpSet> sets, StudyOptions options, IEnumerable<string> earlierNotices)
    {
        List<string> notices = [.. earlierNotices];
        SetDoubts.RefuseSetsWithinOthers(sets);
        if (options.Lateral is var (left, right))
            sets = new LateralWaves(left, right, options.Positions).AddTo(sets, notices.Add);
        foreach (var wave in options.Waves.Select(Wave.Parse))
            sets = wave.AddTo(sets, notices.Add);
        return new(sets, options, notices);
    }

    private static (ErpSet? Set, List<string> Notices) ReadOne(string path, bool skipsEmpty)
    {
        List<string> notices = [];
        try
        {
            if (ErpSetFile.Read(path, notices.Add) is var set && !(skipsEmpty && set.Conditions is [{ IsNull: true, Rejected.Count: 0 }]))
                return (set, notices);
        }
        catch (EmptySetException)
        {
            if (!skipsEmpty)
                throw new InputException($"{path} holds no averages, as no epoch reached them. Leave it out, or add --exclude-null.");
        }

        return (null, [.. notices, $"{path} holds no averages, as no epoch reached them. It is left out."]);
    }
}
