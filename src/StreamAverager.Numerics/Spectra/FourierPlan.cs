using System.Numerics;
using FftFlat;

namespace StreamAverager.Numerics;

/// <summary>The unscaled discrete Fourier transform of one length, with buffers and tables that it keeps. Not thread-safe.</summary>
internal abstract class FourierPlan
{
    public static FourierPlan For(int length) => BitOperations.IsPow2(length) ? new Direct(length) : new Chirp(length);

    /// <summary>Transforms in place.</summary>
    public abstract void Forward(Complex[] values);

    private static Complex Turn(double turns) => new(double.CosPi(2 * turns), double.SinPi(2 * turns));

    private sealed class Direct(int length) : FourierPlan
    {
        private readonly FastFourierTransform _library = new(length);

        public override void Forward(Complex[] values) => _library.Forward(values);
    }

    /// <summary>Bluestein's method: a convolution with a chirp, padded to a power of two.</summary>
    private sealed class Chirp : FourierPlan
    {
        private readonly FourierPlan _padded;
        private readonly Complex[] _chirp, _kernel, _work;

        public Chirp(int length)
        {
            var size = (int)BitOperations.RoundUpToPowerOf2((uint)((2 * length) - 1));
            (_padded, _kernel, _work) = (For(size), new Complex[size], new Complex[size]);

            // Whole turns are taken out in integers, where that is exact.
            _chirp = [.. Enumerable.Range(0, length).Select(k => Turn(-((long)k * k % (2 * length)) / (2.0 * length)))];
            for (var k = 0; k < length; k++)
                _kernel[k] = _kernel[(size - k) % size] = Complex.Conjugate(_chirp[k]) / size;
            _padded.Forward(_kernel);
        }

        public override void Forward(Complex[] values)
        {
            for (var i = 0; i < values.Length; i++)
                _work[i] = values[i] * _chirp[i];
            _work.AsSpan(values.Length).Clear();
            _padded.Forward(_work);

            // A forward transform between two conjugations is the inverse.
            for (var k = 0; k < _work.Length; k++)
                _work[k] = Complex.Conjugate(_work[k] * _kernel[k]);
            _padded.Forward(_work);
            for (var k = 0; k < values.Length; k++)
                values[k] = Complex.Conjugate(_work[k]) * _chirp[k];
        }
    }
}
