namespace StreamAverager.Numerics;

/// <summary>Arithmetic on named quantities, as <see cref="FormulaParser"/> reads it.</summary>
internal abstract record Formula
{
    internal sealed record Number(double Value) : Formula;

    internal sealed record Name(string Text) : Formula;

    /// <summary>A sum, product or quotient.</summary>
    internal sealed record Operation(char Operator, Formula Left, Formula Right) : Formula;

    /// <summary>What is never linear: a function by its name, or a comparison, logic or a choice by its sign.</summary>
    internal sealed record Call(string Function, params Formula[] Arguments) : Formula;
}
