using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace StreamAverager.Numerics;

/// <summary>A complex number for each of four channels.</summary>
internal readonly record struct Quad(Vector256<double> Real, Vector256<double> Imaginary)
{
    public const int Channels = 4;

    public Vector256<double> SquaredMagnitude => (Real * Real) + (Imaginary * Imaginary);

    public Quad TimesI => new(-Imaginary, Real);

    public static Quad operator +(Quad a, Quad b) => new(a.Real + b.Real, a.Imaginary + b.Imaginary);

    public static Quad operator -(Quad a, Quad b) => new(a.Real - b.Real, a.Imaginary - b.Imaginary);

    public static Quad operator *(Quad a, double b) => new(a.Real * b, a.Imaginary * b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Quad operator *(Quad a, Quad b) =>
        new((a.Real * b.Real) - (a.Imaginary * b.Imaginary), Vector256.MultiplyAddEstimate(a.Imaginary, b.Real, a.Real * b.Imaginary));

    public static Quad Of(Complex each) => new(Vector256.Create(each.Real), Vector256.Create(each.Imaginary));
}
