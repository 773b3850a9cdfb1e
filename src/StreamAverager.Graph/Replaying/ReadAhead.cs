using System.Runtime.ExceptionServices;
using StreamAverager.Formats;
using StreamAverager.Numerics;

namespace StreamAverager.Graph;

/// <summary>
/// Keeps some blocks of a recording in hand. Streams that are merged by their stamps get out of step where those go back, so the
/// sources must hear of that before the markers from after it come.
/// </summary>
internal static class ReadAhead
{
    // Megabytes, and seconds of even a wide signal.
    private const int SignalBlocks = 16, MostBlocks = 512;

    /// <summary>The same arrivals. Each is valid until the next is asked for.</summary>
    /// <param name="arrivals">Those of a recording.</param>
    /// <param name="recording">The recording.</param>
    /// <param name="stepsBack">Is given the stream, and the stamps before and after a step.</param>
    public static IEnumerable<Arrival> Of(IEnumerable<Arrival> arrivals, IRecording recording, Action<int, double, double> stepsBack)
    {
        var (held, signals) = (new Queue<(Arrival Arrival, Parcel? Copy)>(), 0);
        var streams = recording.Streams.Select((stream, index) => (
            Spares: new Stack<Parcel>(),
            Steps: stream.Rate > 0 && !stream.IsMarkers() ? new StepBackFinder((before, after) => stepsBack(index, before, after)) : null))
                .ToList();
        using var next = arrivals.GetEnumerator();
        ExceptionDispatchInfo? mistake = null;
        while (true)
        {
            while (signals <= SignalBlocks && held.Count < MostBlocks && TryRead())
                held.Enqueue(next.Current.Kind == ArrivalKind.Samples ? Copy(next.Current) : (next.Current, null));
            if (!held.TryDequeue(out var first))
                break;

            yield return first.Arrival;
            if (first.Copy is not null)
            {
                streams[first.Arrival.Stream].Spares.Push(first.Copy);
                signals -= streams[first.Arrival.Stream].Steps is null ? 0 : 1;
            }
        }

        mistake?.Throw();

        // What comes before a mistake in the file still counts.
        bool TryRead()
        {
            try
            {
                return mistake is null && next.MoveNext();
            }
            catch (InputException error)
            {
                mistake = ExceptionDispatchInfo.Capture(error);
                return false;
            }
        }

        (Arrival, Parcel) Copy(Arrival arrival)
        {
            var (spares, steps) = streams[arrival.Stream];
            var copy = (spares.TryPop(out var spare) ? spare : new Parcel(recording.Streams[arrival.Stream])).Fill(arrival.Block);
            steps?.Add(copy.Block.Stamps.Span, copy.Block.ClockOffset);
            signals += steps is null ? 0 : 1;
            return (new Arrival(arrival.Kind, arrival.Stream, arrival.Position, copy.Block), copy);
        }
    }
}
