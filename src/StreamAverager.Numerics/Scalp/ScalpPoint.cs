using System.Numerics;

namespace StreamAverager.Numerics;

/// <summary>A place on the head seen from above. Its distance from the vertex is its arc, which is 1 for Fpz and T7.</summary>
/// <param name="X">Towards the right ear.</param>
/// <param name="Y">Towards the nose.</param>
public readonly record struct ScalpPoint(double X, double Y)
{
    /// <param name="azimuth">Degrees clockwise from the nose.</param>
    /// <param name="radius">The arc from the vertex, in right angles.</param>
    public static ScalpPoint FromPolar(double azimuth, double radius) =>
        new(radius * double.SinPi(azimuth / 180), radius * double.CosPi(azimuth / 180));

    /// <summary>From a direction out of the centre of the head: X to the right, Y to the front and Z up.</summary>
    public static ScalpPoint FromDirection(Vector3 direction) => FromPolar(
        180 * double.Atan2Pi(direction.X, direction.Y), 2 * double.Atan2Pi(double.Hypot(direction.X, direction.Y), direction.Z));

    /// <summary>The cosine of the angle between two places, seen from the centre of the head.</summary>
    internal double CosineTo(ScalpPoint other)
    {
        var (arc, otherArc) = (double.Hypot(X, Y) / 2, double.Hypot(other.X, other.Y) / 2);
        var turn = Math.Atan2(X, Y) - Math.Atan2(other.X, other.Y);
        return (double.CosPi(arc) * double.CosPi(otherArc)) + (double.SinPi(arc) * double.SinPi(otherArc) * Math.Cos(turn));
    }
}
