namespace StreamAverager.Boxes;

/// <summary>Decides which conditions each marker feeds, and accounts for the markers that feed none, several, or none yet.</summary>
internal sealed class ConditionMatcher
{
    // Stamps in Unix time are no finer than this, and the ends of a neighbour's window are included.
    private const double Slack = 1e-6;

    private readonly Rule[]? _rules;
    private readonly Tally _tally;
    private readonly Action<Marker, int> _feed;
    private readonly List<string> _names;
    private readonly Queue<Marker> _recent = new();
    private readonly List<Undecided> _undecided = [];
    private readonly double _reachBack;

    /// <param name="conditions">Null makes each code a condition.</param>
    /// <param name="tally">The box's counters.</param>
    /// <param name="feed">Is given each marker with a condition that it belongs to.</param>
    public ConditionMatcher(IReadOnlyDictionary<string, ConditionSettings>? conditions, Tally tally, Action<Marker, int> feed)
    {
        (_tally, _feed, _names) = (tally, feed, [.. conditions?.Keys ?? []]);
        _rules = conditions?.Values.Select(c => new Rule(new CodePattern(c.Codes), Neighbour.Of(c.PrecededBy), Neighbour.Of(c.FollowedBy))).ToArray();
        _reachBack = _rules?.Max(rule => rule.Before?.Most) ?? 0;
        LongestWait = _rules?.Max(rule => rule.After?.Most) ?? 0;
    }

    /// <summary>The conditions. Without rules the list grows, and layouts that share it see that.</summary>
    public List<string> Names => _names;

    /// <summary>The most seconds for which a marker may wait for the one that follows it.</summary>
    public double LongestWait { get; }

    public bool HasMatched { get; private set; }

    public void Offer(in Marker marker)
    {
        _tally.Add(Outcome.Received);
        if (!double.IsFinite(marker.Time))
        {
            _tally.Add(Outcome.Dropped, reason: DropReason.InvalidTime);
        }
        else if (_rules is null)
        {
            FeedOwnCondition(marker);
        }
        else
        {
            Expire(marker.Time);
            Answer(marker);
            Match(marker, _rules);
            Remember(marker);
        }
    }

    /// <summary>Stops waiting for neighbours that would have had to come before <paramref name="time"/>.</summary>
    public void Expire(double time)
    {
        var expired = 0;
        while (expired < _undecided.Count && (_undecided[expired].Marker.Time + LongestWait + Slack < time || _undecided.Count - expired > Limits.WaitingMarkers))
        {
            if (_undecided[expired++].Fed == 0)
            {
                _tally.Add(Outcome.Waiting, count: -1);
                _tally.Add(Outcome.Unmatched);
            }
        }

        _undecided.RemoveRange(0, expired);
    }

    private void FeedOwnCondition(in Marker marker)
    {
        var name = marker.Code is "" ? "(empty)" : marker.Code;
        if (!_names.Contains(name) && _names.Count < Limits.Conditions)
            _names.Add(name);
        if (_names.IndexOf(name) is >= 0 and var condition)
            Feed(marker, condition, alreadyFed: 0);
        else
            _tally.Add(Outcome.Dropped, reason: DropReason.Overflow);
    }

    private void Match(in Marker marker, Rule[] rules)
    {
        var fed = 0;
        Undecided? undecided = null;
        for (var condition = 0; condition < rules.Length; condition++)
        {
            if (!rules[condition].Codes.Matches(marker.Code) || !IsPreceded(marker, rules[condition].Before))
                continue;
            if (rules[condition].After is null)
                Feed(marker, condition, fed++);
            else
                (undecided ??= new Undecided(marker)).Conditions.Add(condition);
        }

        if (fed == 0)
            _tally.Add(undecided is null ? Outcome.Unmatched : Outcome.Waiting);
        if (undecided is not null)
        {
            undecided.Fed = fed;
            _undecided.Add(undecided);
        }
    }

    private void Answer(in Marker follower)
    {
        foreach (var earlier in _undecided)
        {
            for (var i = 0; i < earlier.Conditions.Count; i++)
            {
                var condition = earlier.Conditions[i];
                if (!_rules![condition].After!.Is(follower.Code, follower.Time - earlier.Marker.Time))
                    continue;
                earlier.Conditions.RemoveAt(i--);
                _tally.Add(Outcome.Waiting, count: earlier.Fed == 0 ? -1 : 0);
                Feed(earlier.Marker, condition, earlier.Fed++);
            }
        }
    }

    private bool IsPreceded(in Marker marker, Neighbour? neighbour)
    {
        if (neighbour is null)
            return true;
        foreach (var earlier in _recent)
        {
            if (neighbour.Is(earlier.Code, marker.Time - earlier.Time))
                return true;
        }

        return false;
    }

    private void Remember(in Marker marker)
    {
        _recent.Enqueue(marker);
        while (Math.Abs(marker.Time - _recent.Peek().Time) > _reachBack + Slack || _recent.Count > Limits.WaitingMarkers)
            _recent.Dequeue();
    }

    private void Feed(in Marker marker, int condition, int alreadyFed)
    {
        HasMatched = true;
        if (alreadyFed > 0)
            _tally.Add(Outcome.Repeated);
        _feed(marker, condition);
    }

    private sealed record Rule(CodePattern Codes, Neighbour? Before, Neighbour? After);

    private sealed record Neighbour(CodePattern Codes, double Least, double Most)
    {
        public static Neighbour? Of(NeighbourSettings? settings) =>
            settings is null ? null : new(new CodePattern(settings.Codes), settings.Within[0], settings.Within[1]);

        public bool Is(string code, double distance) => distance >= Least - Slack && distance <= Most + Slack && Codes.Matches(code);
    }

    /// <summary>A marker with the conditions that it will feed if the right one follows.</summary>
    private sealed class Undecided(Marker marker)
    {
        public Marker Marker => marker;

        public List<int> Conditions { get; } = [];

        public int Fed { get; set; }
    }
}
