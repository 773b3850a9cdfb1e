namespace StreamAverager.Tests;

/// <summary>Calls of the perp commands.</summary>
internal static class Perp
{
    /// <summary>A call that must succeed.</summary>
    public static async Task<Call> RunAsync(params string[] arguments)
    {
        var call = await Call.RunAsync(["perp", .. arguments]);
        Assert.That(call.ExitCode, Is.Zero, call.Error);
        return call;
    }

    public static async Task<List<Dictionary<string, string>>> TableAsync(params string[] arguments) =>
        Csv.Parse((await RunAsync(arguments)).Out);

    /// <summary>The message of a call that must be refused as a mistake.</summary>
    public static async Task<string> RefusalAsync(params string[] arguments)
    {
        var call = await Call.RunAsync(["perp", .. arguments]);
        Assert.That((call.ExitCode, call.Out), Is.EqualTo((2, "")), call.Error);
        return call.Error;
    }
}
