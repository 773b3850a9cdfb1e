namespace StreamAverager.Cli;

/// <summary>An option whose value is a member of an enum, in snake case. The first is the default.</summary>
internal sealed class ChoiceOption<T> : Option<T> where T : struct, Enum
{
    public ChoiceOption(string name, string description) : base(name)
    {
        var words = Array.ConvertAll(Enum.GetNames<T>(), Spelling.Snake);
        (Description, HelpName) = ($"{description} By default {words[0]}.", string.Join('|', words));
        CustomParser = argument =>
        {
            var word = argument.Tokens[0].Value;
            if (Array.IndexOf(words, word.ToLowerInvariant().Replace('-', '_')) is >= 0 and var chosen)
                return Enum.GetValues<T>()[chosen];
            argument.AddError($"{name} cannot be '{word}'. {Spelling.Hint(word, words)}");
            return default;
        };
    }
}
