using MathNet.Numerics.Distributions;

namespace StreamAverager.Tests;

internal static class Noise
{
    public static double[] Normals(this Random random, int count, double mean = 0, double deviation = 1)
    {
        var values = new double[count];
        Normal.Samples(random, values, mean, deviation);
        return values;
    }
}
