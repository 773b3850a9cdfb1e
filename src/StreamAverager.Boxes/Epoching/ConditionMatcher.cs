using System.Runtime.InteropServices;

namespace StreamAverager.Boxes;

/// <summary>Decides which conditions each marker feeds, and accounts for the markers that feed none, several, or none yet.</summary>
/// <remarks>Neighbours are found by their stamps, whichever of the two markers is sent first.</remarks>
internal sealed class ConditionMatcher
{
    // Stamps in Unix time are no finer than this, and the ends of a neighbour's window are included.
    private const double Slack = 1e-6;

    // The seconds by which a marker may be out of order and still meet its neighbours.
    private const double Disorder = 5;

    private readonly Rule[]? _rules;
    private readonly BoxHost _host;
    private readonly Action<Marker, int> _feed;
    private readonly Queue<Marker> _recent = new();
    private readonly List<Candidate> _undecided = [];
    private readonly Stack<Candidate> _spares = new();
    private readonly double? _reach;

    /// <param name="conditions">Null makes each code a condition.</param>
    /// <param name="host">Takes the counts.</param>
    /// <param name="feed">Is given each marker with a condition that it belongs to.</param>
    public ConditionMatcher(IReadOnlyDictionary<string, ConditionSettings>? conditions, BoxHost host, Action<Marker, int> feed)
    {
        (_host, _feed, Names) = (host, feed, [.. conditions?.Keys ?? []]);
        _rules = conditions?.Values.Select(Rule.Of).ToArray();
        _reach = _rules?.SelectMany(rule => new[] { rule.Before?.Most, rule.After?.Most }).Max() + Disorder;
        LongestWait = _rules?.Max(rule => rule.After?.Most) ?? 0;
    }

    /// <summary>The conditions. Without rules the list grows, and layouts that share it see that.</summary>
    public List<string> Names { get; }

    /// <summary>The most seconds for which a marker may wait for the one that follows it.</summary>
    public double LongestWait { get; }

    public bool HasMatched { get; private set; }

    /// <summary>The markers that wait for a neighbour, and have fed no condition.</summary>
    public IEnumerable<Marker> Undecided => _undecided.Where(candidate => !candidate.IsFed).Select(candidate => candidate.Marker);

    public void Offer(in Marker marker)
    {
        _host.Count(Outcome.Received);
        if (!double.IsFinite(marker.Time))
        {
            _host.Count(Outcome.Dropped, reason: DropReason.InvalidTime);
            _host.Settle(marker);
        }
        else if (_rules is null)
        {
            FeedOwnCondition(marker);
        }
        else
        {
            Expire(marker.Time - Disorder);
            foreach (var earlier in _undecided)
            {
                NoteNeighbour(earlier, marker);
                FeedWhatIsMet(earlier);
            }

            Match(marker, _rules);
            Remember(marker);
        }
    }

    /// <summary>Stops waiting for neighbours that would have had to come before <paramref name="time"/>.</summary>
    public void Expire(double time)
    {
        var kept = 0;
        for (var i = 0; i < _undecided.Count; i++)
        {
            var candidate = _undecided[i];
            if (candidate.Marker.Time + LongestWait + Slack < time || _undecided.Count - i > Limits.WaitingMarkers)
                Conclude(candidate);
            else
                _undecided[kept++] = candidate;
        }

        _undecided.RemoveRange(kept, _undecided.Count - kept);
    }

    /// <summary>Time has started again, so the markers so far are no neighbours of those to come.</summary>
    public void Forget()
    {
        Expire(double.PositiveInfinity);
        _recent.Clear();
    }

    private void FeedOwnCondition(in Marker marker)
    {
        var name = marker.Code is "" ? "(empty)" : marker.Code;
        if (!Names.Contains(name) && Names.Count < Limits.Conditions)
            Names.Add(name);
        if (Names.IndexOf(name) is >= 0 and var condition)
        {
            HasMatched = true;
            _feed(marker, condition);
        }
        else
        {
            _host.Count(Outcome.Dropped, reason: DropReason.Overflow);
            _host.Settle(marker);
        }
    }

    private void Match(in Marker marker, Rule[] rules)
    {
        var candidate = _spares.TryPop(out var spare) ? spare : new Candidate();
        (candidate.Marker, candidate.IsFed) = (marker, false);
        _host.Count(Outcome.Waiting);
        for (var condition = 0; condition < rules.Length; condition++)
        {
            var (codes, before, after) = rules[condition];
            if (codes.Matches(marker.Code))
                candidate.Needs.Add(new Need(condition, before, after));
        }

        foreach (var other in _recent)
            NoteNeighbour(candidate, other);
        FeedWhatIsMet(candidate);
        if (candidate.Needs.Count > 0)
            _undecided.Add(candidate);
        else
            Conclude(candidate);
    }

    private static void NoteNeighbour(Candidate candidate, in Marker other)
    {
        var later = other.Time - candidate.Marker.Time;
        foreach (ref var need in CollectionsMarshal.AsSpan(candidate.Needs))
        {
            if (need.Before?.Is(other.Code, -later) == true)
                need.Before = null;
            if (need.After?.Is(other.Code, later) == true)
                need.After = null;
        }
    }

    private void FeedWhatIsMet(Candidate candidate)
    {
        for (var i = 0; i < candidate.Needs.Count; i++)
        {
            if (candidate.Needs[i] is not (var condition, null, null))
                continue;
            candidate.Needs.RemoveAt(i--);
            if (candidate.IsFed)
                _host.Count(Outcome.Repeated);
            else
                _host.Count(Outcome.Waiting, count: -1);
            HasMatched = candidate.IsFed = true;
            _feed(candidate.Marker, condition);
        }
    }

    private void Conclude(Candidate candidate)
    {
        if (!candidate.IsFed)
        {
            _host.Count(Outcome.Waiting, count: -1);
            _host.Count(Outcome.Unmatched);
            _host.Settle(candidate.Marker);
        }

        candidate.Needs.Clear();
        _spares.Push(candidate);
    }

    private void Remember(in Marker marker)
    {
        if (_reach is null)
            return;
        _recent.Enqueue(marker);
        // A late marker must not push out the newer ones, but one with a wild stamp must not stay for ever.
        while (marker.Time - _recent.Peek().Time is var age
            && (age > _reach || -age > NeighbourSettings.Furthest || _recent.Count > Limits.WaitingMarkers))
        {
            _recent.Dequeue();
        }
    }

    private sealed record Rule(CodePattern Codes, Neighbour? Before, Neighbour? After)
    {
        public static Rule Of(ConditionSettings settings) =>
            new(new CodePattern(settings.Codes), Neighbour.Of(settings.PrecededBy), Neighbour.Of(settings.FollowedBy));
    }

    private sealed record Neighbour(CodePattern Codes, double Least, double Most)
    {
        public static Neighbour? Of(NeighbourSettings? settings) =>
            settings is null ? null : new(new CodePattern(settings.Codes), settings.Within[0], settings.Within[1]);

        public bool Is(string code, double distance) => distance >= Least - Slack && distance <= Most + Slack && Codes.Matches(code);
    }

    /// <summary>The neighbours that a marker still lacks for a condition.</summary>
    private record struct Need(int Condition, Neighbour? Before, Neighbour? After);

    /// <summary>A marker with the conditions that it may yet feed. It counts as waiting until it has fed one.</summary>
    private sealed class Candidate
    {
        public Marker Marker { get; set; }

        public List<Need> Needs { get; } = [];

        public bool IsFed { get; set; }
    }
}
