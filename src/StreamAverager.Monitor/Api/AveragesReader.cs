using System.Collections.Concurrent;
using StreamAverager.Boxes;
using StreamAverager.Lsl;

namespace StreamAverager.Monitor;

/// <summary>
/// Looks at the results of a running box. The pipeline only copies them, into memory that the last look has handed back.
/// Everything else, a slow client included, takes the time of the thread that asked.
/// </summary>
internal sealed class AveragesReader(GraphRun run, LocsFile? locs)
{
    private readonly ConcurrentDictionary<string, Look> _idle = [];
    private readonly LocsFile? _locs = locs;
    private readonly List<Node> _holders =
        [.. run.Nodes.Where(node => node.Box is IHoldsResults).OrderBy(node => node.Box is MeasureBox)];

    /// <summary>The results of a box, by default the first that averages. Null while it has no layout.</summary>
    /// <exception cref="InputException">There is no such box.</exception>
    public async Task<Look?> LookAsync(string? box)
    {
        var names = _holders.ConvertAll(node => node.Name);
        var node = _holders.Find(node => node.Name == (box ?? node.Name)) ?? throw new InputException(
            names is [] ? "The graph has no box that averages." : $"There are no averages in '{box}'. {Spelling.Hint(box!, names)}");
        _idle.TryRemove(node.Name, out var idle);
        return await run.Pipelines.First(pipeline => pipeline.Nodes.Contains(node)).InvokeAsync(_ =>
        {
            if (node.Layout is not MatrixLayout layout)
                return null;
            var look = idle is not null && idle.Fits(layout) ? idle : new Look(this, node.Name, layout, (node.Origin.Box as SourceBox)?.Stream);
            look.Results.Clear();
            ((IHoldsResults)node.Box).CopyResults(look.Results);
            return look;
        });
    }

    /// <summary>A copy of one box's results. Disposing of it hands its memory to the next look.</summary>
    internal sealed class Look(AveragesReader reader, string box, MatrixLayout layout, StreamInfo? stream) : IDisposable
    {
        private Montage? _montage;

        // Open conditions grow in place, on the pipeline's thread.
        public LatestResults Results { get; } = new(layout with { Conditions = [.. layout.Conditions] });

        public bool Fits(MatrixLayout current) =>
            ReferenceEquals(current, layout) && current.Conditions.Count == Results.Layout.Conditions.Count;

        /// <param name="channels">The labels of the channels wanted; all of them if there is none.</param>
        public AveragesView View(IReadOnlyList<string> channels)
        {
            var set = new ErpSet([.. layout.Labels], layout.Axis, [.. Results.Layout.Conditions.Select((_, index) => Results.Peek(index))])
            {
                Unit = string.Join(", ", layout.Channels.Select(channel => channel.Unit).Distinct()),
                Averaging = layout.Averaging,
            };
            var view = AveragesView.Of(box, set, _montage ??= Montage.Of(set.Channels, reader._locs, stream));
            return channels is [] ? view : view.Only([.. channels.Select(IndexOf)]);
        }

        public void Dispose() => reader._idle[box] = this;

        private int IndexOf(string channel)
        {
            try
            {
                return layout.IndexOf(channel, "channel");
            }
            catch (SettingException missing)
            {
                throw new InputException($"{box}: {missing.Message}", missing);
            }
        }
    }
}
