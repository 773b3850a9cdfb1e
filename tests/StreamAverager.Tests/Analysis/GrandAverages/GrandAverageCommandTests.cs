namespace StreamAverager.Tests;

public class GrandAverageCommandTests
{
    private const string Header = "condition,sensor,time,average,n\n";
    private const string First = Header + "a,Fz,0,1,10\na,Fz,0.01,2,10\na,Cz,0,3,10\na,Cz,0.01,4,10\n";

    [Test]
    public async Task Channels_and_conditions_are_matched_by_name_and_rows_may_be_in_any_order()
    {
        var call = await AverageAsync(
            Header + "b,CZ,0.01,9,5\nb,CZ,0,9,5\nb,FZ,0,9,5\nb,FZ,0.01,9,5\na,CZ,0.01,8,30\na,FZ,0,5,30\na,CZ,0,7,30\na,FZ,0.01,6,30\n");

        Assert.That(call.Out.Split('\n').Select(line => string.Join(',', line.Split(',').Take(6))).Take(6), Is.EqualTo(new[]
        {
            "condition,sensor,time,average,n,se", "a,Fz,0,3,40,2", "a,Fz,0.01,4,40,2", "a,Cz,0,5,40,2", "a,Cz,0.01,6,40,2",
            "b,Fz,0,9,5,NaN",
        }));
        Assert.That(Csv.Parse(call.Out)[0].Number("ci_up"), Is.EqualTo(3 + (2 * 12.706204736)).Within(1e-6));
        Assert.That(call.Error, Does.Contain("has no s1.json beside it").And.Contain("'b' is missing from"));
    }

    [TestCase("Cz", "Pz", "channel Pz instead of Cz")]
    [TestCase("0.01", "0.02", "a sampling rate of 50 Hz, not 100 Hz")]
    [TestCase("0.01", "-0.01", "2 points from -0.01 to 0 s, not 2 from 0 to 0.01 s")]
    [TestCase("time", "frequency", "a frequency axis, not a time axis")]
    [TestCase("\na,", "\nb,", "has the conditions b, and the sets before it have a")]
    [TestCase(",n\n", ",count\n", "has no column 'n'")]
    [TestCase("sensor", "sensors", "has no column 'sensor'")]
    [TestCase(",3,", ",three,", "line 4: column 'average' holds 'three'")]
    [TestCase(",10\n", ",-10\n", "line 2: column 'n' holds '-10'")]
    [TestCase("4,10", "4,11", "line 5: column 'n' holds 11")]
    [TestCase("Cz,0,", "Fz,0,", "line 4: 'a' has a second row for Fz at 0")]
    [TestCase("a,Cz,0.01,4,10\n", "", "has no row for 'a' at sensor Cz and time 0.01")]
    [TestCase("average,n", "signal,epoch", "holds single epochs")]
    [TestCase(First, Header, "holds no averages")]
    public async Task A_set_that_is_wrong_or_does_not_fit_is_refused_with_the_difference(string right, string wrong, string message)
    {
        var call = await AverageAsync(First.Replace(right, wrong));

        Assert.That((call.ExitCode, call.Out), Is.EqualTo((2, "")));
        Assert.That(call.Error, Does.Contain("s2.csv").And.Contain(message));
    }

    [TestCase("--quality median", "--quality must be rms or mean")]
    [TestCase("--quality sme=mean", "no data-quality measure 'sme'")]
    [TestCase("--wieghted", "Did you mean '--weighted'?")]
    [TestCase("--warn-rejected 101", "from 0 to 100")]
    [TestCase("--time-rows", "Add -o NAME.txt")]
    [TestCase("-o grand.xlsx", "End it with .csv")]
    [TestCase("nothing*.csv", "No ERP set matches")]
    public async Task A_mistake_in_the_call_is_named(string arguments, string message)
    {
        var call = await AverageAsync(First, arguments.Split(' '));

        Assert.That(call.ExitCode, Is.EqualTo(2));
        Assert.That(call.Error, Does.Contain(message));
    }

    [Test]
    public async Task No_input_is_replaced_or_counted_twice()
    {
        using var folder = new TempFolder();
        var set = folder.Write("s1.csv", First);

        Assert.That((await Call.RunAsync("grand-average")).Error, Does.Contain("No ERP set was given"));
        Assert.That((await Call.RunAsync("grand-average", set, "-o", set)).ExitCode, Is.EqualTo(2));
        Assert.That((await Call.RunAsync("grand-average", set, folder.Root)).Error, Does.Contain("named twice"));
        Assert.That((await Call.RunAsync("grand-average", folder.Root, "-o", folder["grand.erp"])).ExitCode, Is.Zero);
        Assert.That(
            (await Call.RunAsync("grand-average", folder.Root)).Error, Does.Contain("grand.erp is a grand average that already includes"));
        Assert.That(File.ReadAllText(set), Is.EqualTo(First));
    }

    [Test]
    public void A_folder_a_pattern_and_a_list_give_one_path_for_each_set()
    {
        using var folder = new TempFolder();
        string[] sets = [folder.Write("s #1.csv", First), folder.Write("s2.erp", "")];
        string[] others = [folder.Write("s #1.json", "{}"), folder.Write("s #1.erp", ""), folder.Write("scores.csv", "name,age\nx,1\n")];
        var list = folder.Write("list.txt", $"\uFEFF# The controls\r\n\r\n  s #1.csv\r\n\"{sets[1]}\" # from ERPLAB\r\n");

        Assert.That(ErpSetPaths.Expand([folder.Root]), Is.EqualTo(sets));
        Assert.That(ErpSetPaths.Expand([folder["s*"]]), Is.EqualTo(sets));
        Assert.That(ErpSetPaths.Expand([], list), Is.EqualTo(sets));
        Assert.That(ErpSetPaths.Expand([sets[0], others[0], sets[1]]), Is.EqualTo(sets));
    }

    [Test]
    public async Task Labels_stay_text_in_the_text_export_and_make_safe_file_names()
    {
        using var folder = new TempFolder();
        var set = folder.Write("s1.csv", Header + "../a:b,'=1+1,0,1,1\n../A/b,'=1+1,0,2,1\n");
        await Call.RunAsync("grand-average", set, "-o", folder["g.txt"]);

        Assert.That(File.ReadAllText(folder["g____a_b.txt"]), Is.EqualTo("time\t0.0000\t\n'=1+1\t1.0000\t\n"));
        Assert.That(File.ReadAllText(folder["g____A_b-2.txt"]), Does.Contain("2.0000"));
    }

    private static async Task<Call> AverageAsync(string second, params string[] arguments)
    {
        using var folder = new TempFolder();
        return await Call.RunAsync(["grand-average", folder.Write("s1.csv", First), folder.Write("s2.csv", second), .. arguments]);
    }
}
