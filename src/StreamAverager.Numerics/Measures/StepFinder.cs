using System.Numerics.Tensors;

namespace StreamAverager.Numerics;

/// <summary>Finds each channel's largest difference between the means of the two halves of a window that slides sample by sample.</summary>
/// <param name="channels">The values in a sample.</param>
/// <param name="half">The samples in each half.</param>
public sealed class StepFinder(int channels, int half)
{
    private readonly double[] _difference = new double[channels], _largest = new double[channels];

    /// <summary>Takes time-major samples. The result lasts until the next call.</summary>
    public ReadOnlySpan<double> LargestIn(ReadOnlySpan<double> samples)
    {
        Array.Clear(_difference);
        Array.Clear(_largest);
        for (var row = 0; row < samples.Length / channels; row++)
        {
            // A sample enters the later half, crosses to the earlier one and leaves.
            TensorPrimitives.Add(_difference, samples.Slice(row * channels, channels), _difference);
            if (row >= half)
                TensorPrimitives.MultiplyAdd(samples.Slice((row - half) * channels, channels), -2, _difference, _difference);
            if (row >= 2 * half)
                TensorPrimitives.Add(_difference, samples.Slice((row - (2 * half)) * channels, channels), _difference);
            if (row >= (2 * half) - 1)
                TensorPrimitives.MaxMagnitude<double>(_largest, _difference, _largest);
        }

        TensorPrimitives.Abs<double>(_largest, _largest);
        TensorPrimitives.Divide(_largest, half, _largest);
        return _largest;
    }
}
