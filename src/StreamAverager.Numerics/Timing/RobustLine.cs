namespace StreamAverager.Numerics;

/// <summary>A straight line, given by a point on it near the data, since clock times are far from 0.</summary>
public readonly record struct RobustLine(double X, double Y, double Slope)
{
    private const int Rounds = 100;

    /// <summary>Huber's regression by reweighting: a point's pull stops growing at <paramref name="scale"/> from the line.</summary>
    public static RobustLine Fit(ReadOnlySpan<(double X, double Y)> points, double scale)
    {
        var line = new RobustLine(points[0].X, points[0].Y, 0);
        for (var round = 0; round < Rounds && points.Length > 1; round++)
        {
            double total = 0, sumX = 0, sumY = 0, sumXX = 0, sumXY = 0;
            foreach (var point in points)
            {
                var (x, y) = (point.X - line.X, point.Y - line.Y);
                var weight = round == 0 ? 1 : scale / Math.Max(scale, Math.Abs(y - (line.Slope * x)));
                (total, sumX, sumY) = (total + weight, sumX + (weight * x), sumY + (weight * y));
                (sumXX, sumXY) = (sumXX + (weight * x * x), sumXY + (weight * x * y));
            }

            var (meanX, meanY) = (sumX / total, sumY / total);
            var spread = sumXX - (sumX * meanX);
            line = new(line.X + meanX, line.Y + meanY, spread > 0 ? (sumXY - (sumX * meanY)) / spread : 0);
        }

        return line;
    }
}
