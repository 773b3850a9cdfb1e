namespace StreamAverager.Graph;

/// <summary>A value for <see cref="Yaml"/> that must be read back letter for letter, however long or odd it is.</summary>
/// <param name="Text">The value.</param>
public sealed record ExactText(string Text);
