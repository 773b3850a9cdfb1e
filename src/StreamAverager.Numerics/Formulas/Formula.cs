namespace StreamAverager.Numerics;

/// <summary>Arithmetic on named quantities, as <see cref="FormulaParser"/> reads it.</summary>
internal abstract record Formula
{
    internal sealed record Number(double Value) : Formula;

    internal sealed record Name(string Text) : Formula;

    internal sealed record Operation(char Operator, Formula Left, Formula Right) : Formula;
}
