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

    private const int SuspectConditions = 100;

    private readonly Rule[]? _rules;
    private readonly Neighbour[] _neighbours;
    private readonly BoxHost _host;
    private readonly Action<Marker, int> _feed;
    private readonly TimeOrdered<Candidate> _undecided = new();
    private readonly Stack<Candidate> _spares = new();

    // The last few neighbours that served a trial, until one has served two.
    private (double Neighbour, double Trial, bool IsLater)[] _served = [.. Enumerable.Repeat((double.NaN, double.NaN, false), 16)];
    private int _services;

    /// <param name="conditions">Null makes each code a condition.</param>
    /// <param name="host">Takes the counts.</param>
    /// <param name="feed">Is given each marker with a condition that it belongs to.</param>
    public ConditionMatcher(IReadOnlyDictionary<string, ConditionSettings>? conditions, BoxHost host, Action<Marker, int> feed)
    {
        (_host, _feed, Names) = (host, feed, [.. conditions?.Keys ?? []]);
        _rules = conditions?.Values.Select(Rule.Of).ToArray();
        _neighbours = [.. _rules?.SelectMany(rule => rule.Neighbours) ?? []];
        LongestWait = _neighbours.Select(neighbour => neighbour.Latest).Append(0).Max();
    }

    /// <summary>The conditions. Without rules the list grows, and layouts that share it see that.</summary>
    public List<string> Names { get; }

    /// <summary>The most seconds for which a marker may wait for the one that follows it.</summary>
    public double LongestWait { get; }

    public bool HasMatched { get; private set; }

    /// <summary>The markers that wait for a neighbour, and have fed no condition.</summary>
    public IEnumerable<Marker> Undecided => _undecided.All.Where(candidate => !candidate.IsFed).Select(candidate => candidate.Marker);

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
            foreach (var neighbour in _neighbours)
                ServeThoseWaiting(neighbour, marker);
            Match(marker, _rules);
            foreach (var neighbour in _neighbours)
                neighbour.Remember(marker);
        }
    }

    /// <summary>Stops waiting for neighbours that would have had to come before <paramref name="time"/>.</summary>
    public void Expire(double time)
    {
        var horizon = time - LongestWait - Slack;
        if (_undecided.Count > Limits.WaitingMarkers && !(_undecided[0].Time < horizon))
            horizon = Math.BitIncrement(_undecided[0].Time);
        while (_undecided.Count > 0 && _undecided[0].Time < horizon)
            Conclude(_undecided.TakeFirst());
        foreach (var neighbour in _neighbours)
            neighbour.Waiting.Keep(horizon);
    }

    /// <summary>Time has started again, so the markers so far are no neighbours of those to come.</summary>
    public void Forget()
    {
        Expire(double.PositiveInfinity);
        Array.ForEach(_neighbours, neighbour => neighbour.Recent.Keep(double.PositiveInfinity));
        Array.Fill(_served, (double.NaN, double.NaN, false));
    }

    private void FeedOwnCondition(in Marker marker)
    {
        var name = CodePattern.NameOf(marker.Code);
        if (!Names.Contains(name) && Names.Count < Limits.Conditions)
        {
            Names.Add(name);
            if (Names.Count == SuspectConditions)
                AdviseOnUniqueTexts();
        }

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

    private void AdviseOnUniqueTexts() => _host.Log.Warning(
        "{Count} marker texts, such as '{Text:l}', are each a condition with an average of its own. They look unique. "
        + "Join them with a wildcard, as in {Example:l}",
        Names.Count, Yaml.OneLine(Names[^1]),
        $"conditions: {{ trials: '{Yaml.OneLine(TrialKind.Among(Names).Find(kind => kind.IsWildcard)?.Pattern ?? "*")}' }}");

    private void Match(in Marker marker, Rule[] rules)
    {
        var candidate = _spares.TryPop(out var spare) ? spare : new Candidate();
        (candidate.Marker, candidate.IsFed) = (marker, false);
        _host.Count(Outcome.Waiting);
        for (var condition = 0; condition < rules.Length; condition++)
        {
            if (!rules[condition].Codes.Matches(marker.Code))
                continue;

            var missing = 0;
            foreach (var neighbour in rules[condition].Neighbours)
            {
                if (neighbour.Find(marker.Time) is var (time, code))
                {
                    NoteService(neighbour, new Marker(code, time), marker.Time);
                    continue;
                }

                neighbour.Waiting.Add(marker.Time, (candidate, candidate.Needs.Count));
                missing++;
            }

            if (missing > 0)
                candidate.Needs.Add((condition, missing));
            else
                Feed(candidate, condition);
        }

        if (candidate.Needs.Count > 0)
            _undecided.Add(marker.Time, candidate);
        else
            Conclude(candidate);
    }

    private void ServeThoseWaiting(Neighbour neighbour, in Marker marker)
    {
        if (!neighbour.Codes.Matches(marker.Code))
            return;

        var waiting = neighbour.Waiting;
        var (first, end) =
            (waiting.CountBefore(marker.Time - neighbour.Latest - Slack), waiting.CountUpTo(marker.Time - neighbour.Earliest + Slack));
        for (var i = first; i < end; i++)
        {
            var (time, (candidate, index)) = waiting[i];
            NoteService(neighbour, marker, time);
            ref var need = ref CollectionsMarshal.AsSpan(candidate.Needs)[index];
            if (--need.Missing == 0)
                Feed(candidate, need.Condition);
        }

        waiting.Remove(first, end);
    }

    private void NoteService(Neighbour neighbour, in Marker marker, double trial)
    {
        foreach (var earlier in _served)
        {
            if (earlier.Neighbour != marker.Time || earlier.IsLater != neighbour.IsLater || earlier.Trial == trial)
                continue;
            _host.Log.Warning(
                "One marker '{Code:l}' is the neighbour of two trials, {Seconds:0.##} s apart. If it belongs to one, narrow 'within'",
                marker.Code, Math.Abs(trial - earlier.Trial));
            _served = [];
            return;
        }

        if (_served.Length > 0)
            _served[_services = (_services + 1) % _served.Length] = (marker.Time, trial, neighbour.IsLater);
    }

    private void Feed(Candidate candidate, int condition)
    {
        if (candidate.IsFed)
            _host.Count(Outcome.Repeated);
        else
            _host.Count(Outcome.Waiting, count: -1);
        HasMatched = candidate.IsFed = true;
        _feed(candidate.Marker, condition);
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

    private sealed record Rule(CodePattern Codes, Neighbour[] Neighbours)
    {
        public static Rule Of(ConditionSettings settings) => new(
            settings.ToPattern(),
            [
                .. settings.PrecededBy is { } before
                    ? [new(new(before.Codes), -before.Within[1], -before.Within[0])]
                    : Array.Empty<Neighbour>(),
                .. settings.FollowedBy is { } after ? [new(new(after.Codes), after.Within[0], after.Within[1])] : Array.Empty<Neighbour>(),
            ]);
    }

    /// <summary>A marker that a condition needs, between so many seconds after the trial's. It keeps only what concerns it.</summary>
    private sealed record Neighbour(CodePattern Codes, double Earliest, double Latest)
    {
        public bool IsLater => Latest > 0;

        public TimeOrdered<string> Recent { get; } = new();

        /// <summary>The trials that lack it, each with the index of that need.</summary>
        public TimeOrdered<(Candidate, int)> Waiting { get; } = new();

        /// <summary>The one nearest to a trial, of those in its window.</summary>
        public (double Time, string Code)? Find(double trial)
        {
            var (first, end) = (Recent.CountBefore(trial + Earliest - Slack), Recent.CountUpTo(trial + Latest + Slack));
            return first < end ? Recent[IsLater ? first : end - 1] : null;
        }

        public void Remember(in Marker marker)
        {
            // A late marker must not push out the newer ones, but one with a wild stamp must not stay for ever.
            Recent.Keep(marker.Time + Math.Min(Earliest, 0) - Disorder, marker.Time + NeighbourSettings.Furthest);
            if (Codes.Matches(marker.Code))
                Recent.Add(marker.Time, marker.Code);
            if (Recent.Count > Limits.WaitingMarkers)
                Recent.TakeFirst();
        }
    }

    /// <summary>A marker with the conditions that it may yet feed. It counts as waiting until it has fed one.</summary>
    private sealed class Candidate
    {
        public Marker Marker { get; set; }

        /// <summary>Each condition with how many neighbours it still lacks.</summary>
        public List<(int Condition, int Missing)> Needs { get; } = [];

        public bool IsFed { get; set; }
    }
}
