using StreamAverager.Analysis;

namespace StreamAverager.Monitor;

/// <summary>R² against the number of components.</summary>
/// <param name="Points">One for each number.</param>
/// <param name="Chosen">Where the held-out R² levels off, if it does.</param>
internal sealed record SweepView(IReadOnlyList<SweepView.Point> Points, int? Chosen)
{
    public static SweepView Of(PerpSweep sweep) =>
        new([.. sweep.Points.Select(point => new Point(point.Components, point.Test, point.Training))], sweep.LevelsOffAt());

    /// <summary>Reads the table of <c>perp select</c>.</summary>
    public static SweepView Read(string path)
    {
        using var table = TableReader.Open(path);
        var (size, test, training, mark) = (table.Require("pERPs"), table.Require("R2"), table.Find("R2_train"), table.Find("chosen"));
        var (points, chosen) = (new List<Point>(), (int?)null);
        while (table.Read())
        {
            points.Add(new Point((int)table.Number(size), table.Number(test), training is { } column ? table.Number(column) : double.NaN));
            if (mark is not null && table.Text(mark.Value) is "*")
                chosen = points[^1].Components;
        }

        return points.Count > 0
            ? new SweepView(points, chosen)
            : throw new InputException($"{path} has no rows. Give the table of 'perp select'.");
    }

    internal sealed record Point(int Components, double Test, double Training);
}
