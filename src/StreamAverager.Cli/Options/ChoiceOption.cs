namespace StreamAverager.Cli;

/// <summary>An option whose value is a member of an enum, in lower case. The first is the default.</summary>
internal sealed class ChoiceOption<T> : Option<T> where T : struct, Enum
{
    public ChoiceOption(string name, string description) : base(name)
    {
        var words = Array.ConvertAll(Enum.GetNames<T>(), word => word.ToLowerInvariant());
        (Description, HelpName) = ($"{description} By default {words[0]}.", string.Join('|', words));
        CustomParser = argument =>
        {
            var word = argument.Tokens[0].Value;
            if (words.Contains(word.ToLowerInvariant()))
                return Enum.Parse<T>(word, ignoreCase: true);
            argument.AddError($"{name} cannot be '{word}'. {Spelling.Hint(word, words)}");
            return default;
        };
    }
}
