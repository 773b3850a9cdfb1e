using System.Numerics;
using System.Numerics.Tensors;

namespace StreamAverager.Numerics;

/// <summary>The weights that fade an epoch in and out.</summary>
public enum Taper
{
    /// <summary>A raised cosine.</summary>
    Hann,

    /// <summary>A narrower peak than Hann, and more distant leakage.</summary>
    Hamming,

    /// <summary>A wider peak, and the least leakage.</summary>
    Blackman,

    /// <summary>All weights 1.</summary>
    None,
}

/// <summary>What a spectrum's values are.</summary>
public enum SpectrumScale
{
    /// <summary>Power per hertz.</summary>
    Density,

    /// <summary>The peak of a sine.</summary>
    Amplitude,
}

/// <summary>The one-sided spectrum of each channel of equally long epochs. Not thread-safe.</summary>
public sealed class Periodogram
{
    private readonly FourierPlan _fourier;
    private readonly Complex[] _work;
    private readonly double[] _taper;
    private readonly SpectrumScale _scale;
    private readonly double _gain;

    /// <summary>Plans the transform of epochs of a length.</summary>
    public Periodogram(int length, double rate, Taper taper, SpectrumScale scale)
    {
        (_fourier, _work, _scale) = (FourierPlan.For(length), new Complex[length], scale);
        _taper = [.. Enumerable.Range(0, length).Select(i => Weight(taper, i / (double)length))];
        _gain = 1 / (scale == SpectrumScale.Density ? rate * TensorPrimitives.SumOfSquares<double>(_taper) : _taper.Sum());
    }

    /// <summary>Whether each channel's mean is taken out before the taper, which would smear it over the lowest bins.</summary>
    public bool RemovesMean { get; init; }

    /// <summary>The first bin to give. Bin k is at k × rate / length hertz, up to half the rate.</summary>
    public int FirstBin { get; init; }

    /// <param name="epoch">One row per sample.</param>
    /// <param name="spectrum">One row per bin, for as many bins as it has room.</param>
    public void Compute(ReadOnlySpan<double> epoch, Span<double> spectrum)
    {
        var channels = epoch.Length / _work.Length;
        for (var channel = 0; channel < channels; channel++)
        {
            var level = RemovesMean ? MeanOf(epoch[channel..], channels) : 0;
            for (var i = 0; i < _work.Length; i++)
                _work[i] = (epoch[(i * channels) + channel] - level) * _taper[i];
            _fourier.Forward(_work);
            for (var row = 0; row < spectrum.Length / channels; row++)
                spectrum[(row * channels) + channel] = ValueOf(FirstBin + row);
        }
    }

    // The periodic forms, in which a sine on a bin leaks into its nearest neighbours only.
    private static double Weight(Taper taper, double position) => taper switch
    {
        Taper.Hann => 0.5 - (0.5 * double.CosPi(2 * position)),
        Taper.Hamming => 0.54 - (0.46 * double.CosPi(2 * position)),
        Taper.Blackman => 0.42 - (0.5 * double.CosPi(2 * position)) + (0.08 * double.CosPi(4 * position)),
        _ => 1,
    };

    private double MeanOf(ReadOnlySpan<double> column, int stride)
    {
        var sum = 0.0;
        for (var i = 0; i < column.Length; i += stride)
            sum += column[i];
        return sum / _work.Length;
    }

    private double ValueOf(int bin)
    {
        // Every bin but those at 0 Hz and at half the rate stands for its negative twin too.
        var sides = bin == 0 || 2 * bin == _work.Length ? 1 : 2;
        var magnitude = _work[bin].Magnitude;
        return sides * _gain * (_scale == SpectrumScale.Density ? magnitude * magnitude : magnitude);
    }
}
