using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace StreamAverager.Tests;

public class CsvWriterTests
{
    [Test]
    public void An_ERP_set_holds_the_newest_averages_and_the_counts_behind_them()
    {
        using var folder = new TempFolder();
        using var graph = Writing(folder);
        Mark(graph, ("1", 0), ("1", 1), ("1", 3), ("2", 5));
        graph.End();

        Assert.That(File.ReadAllLines(folder["erp.csv"]).Select(line => string.Join(',', line.Split(',')[..6])), Is.EqualTo(new[]
        {
            "condition,sensor,time,average,n,se",
            "a,Cz,-0.01,199,2,100", "a,Cz,0,200,2,100",
            "'=b,Cz,-0.01,499,1,NaN", "'=b,Cz,0,500,1,NaN",
        }));
        var sidecar = JsonNode.Parse(File.ReadAllText(folder["erp.json"]))!;
        Assert.That((int)sidecar["version"]!, Is.EqualTo(1));
        Assert.That((string)sidecar["graph"]!, Does.Contain("csv-writer"));
        Assert.That((int)sidecar["conditions"]![0]!["accepted"]!, Is.EqualTo(2));
        Assert.That((int)sidecar["conditions"]![0]!["dropped_by_reason"]!["before_start"]!, Is.EqualTo(1));
    }

    [Test]
    public void Keeping_all_numbers_the_updates_of_each_condition()
    {
        using var folder = new TempFolder();
        using var graph = Writing(folder, "keep: all");
        Mark(graph, ("1", 1), ("2", 2), ("1", 3));
        graph.End();

        Assert.That(File.ReadLines(folder["erp.csv"]).First(), Is.EqualTo("update,condition,sensor,time,average,n,se,ci_low,ci_up"));
        Assert.That(
            Csv.Read(folder["erp.csv"]).Where(row => row["time"] == "0").Select(row => (row["update"], row["average"])),
            Is.EqualTo(new[] { ("1", "100"), ("1", "200"), ("2", "200") }));
    }

    [Test]
    public async Task The_set_is_on_disk_while_the_run_goes_on()
    {
        using var folder = new TempFolder();
        using var graph = Writing(folder);
        Mark(graph, ("1", 1));
        graph.Call(box => box.OnTick());

        await Wait.Until(() => File.Exists(folder["erp.json"]));
        Assert.That(Csv.Read(folder["erp.csv"]), Has.Count.EqualTo(2));
    }

    [Test]
    public void A_reset_takes_effect_at_its_stamp_and_the_earlier_averages_keep_a_file()
    {
        using var folder = new TempFolder();
        using var graph = Writing(folder, sendFirst: false);
        Mark(graph, ("1", 1), ("1", 2), ("block", 2.5), ("1", 3));
        graph.Send(0, 1000, EpochTests.Ramp);
        graph.End();

        Assert.That(Csv.Read(folder["erp-1.csv"])[1], Does.ContainKey("average").WithValue("150"));
        Assert.That(Csv.Read(folder["erp.csv"])[1], Does.ContainKey("average").WithValue("300"));
        Assert.That((int)JsonNode.Parse(File.ReadAllText(folder["erp.json"]))!["conditions"]![0]!["accepted"]!, Is.EqualTo(1));
        Assert.That((int)JsonNode.Parse(File.ReadAllText(folder["erp-1.json"]))!["conditions"]![0]!["accepted"]!, Is.EqualTo(2));
    }

    [Test]
    public void Resets_that_are_sent_out_of_order_each_take_effect()
    {
        using var folder = new TempFolder();
        using var graph = Writing(folder);
        Mark(graph, ("block", 8), ("block", 1.5), ("1", 1), ("1", 2));
        graph.End();

        Assert.That(Csv.Read(folder["erp.csv"])[1], Does.ContainKey("average").WithValue("200"));
    }

    [Test]
    public async Task After_a_change_of_layout_the_file_keeps_no_outdated_copy_of_the_earlier_averages()
    {
        using var folder = new TempFolder();
        using var graph = Writing(folder);
        Mark(graph, ("1", 1));
        graph.Call(box => box.OnTick());
        await Wait.Until(() => File.Exists(folder["erp.json"]));
        Mark(graph, ("1", 3));
        graph.Open(TestGraph.Eeg(100, "Pz")).End();

        Assert.That(Csv.Read(folder["erp-1.csv"])[1], Does.ContainKey("average").WithValue("200"));
        Assert.That(Csv.Read(folder["erp.csv"]), Is.Empty);
    }

    [Test]
    public void A_resumed_table_goes_on_after_its_last_whole_row_and_repeats_no_number()
    {
        using var folder = new TempFolder();
        folder.Write("erp.csv", "update,condition,sensor,time,average,n,se,ci_low,ci_up\n7,a,Cz,0,1,7,0,1,1\n2,'=b,Cz,0,1,2,0,1,1\n8,a,C");
        using var graph = Writing(folder, "keep: all", change: context => context with { Resumes = true });
        Mark(graph, ("1", 1), ("2", 2), ("1", 3));
        graph.End();

        Assert.That(string.Concat(Csv.Read(folder["erp.csv"]).Select(row => row["update"])), Is.EqualTo("72" + "883399"));
    }

    [Test]
    public void Results_that_cannot_go_to_their_file_at_the_end_go_to_another()
    {
        using var folder = new TempFolder();
        using var graph = Writing(folder);
        Mark(graph, ("1", 1));
        Directory.CreateDirectory(folder["erp.csv"]);

        Assert.That(graph.End, Throws.TypeOf<IOException>().With.Message.Contains(folder["erp-1.csv"]));
        Assert.That(Csv.Read(folder["erp-1.csv"]), Has.Count.EqualTo(2));
    }

    [Test]
    public void Averages_from_before_a_reset_that_cannot_be_written_by_the_end_go_to_the_temporary_folder()
    {
        using var folder = new TempFolder();
        using var network = new TestNetwork();
        using var graph = Writing(folder, change: context => context with { Lsl = network.Lsl });
        Directory.CreateDirectory(folder["erp-1.csv.partial"]);
        Mark(graph, ("1", 1), ("block", 2), ("1", 3));
        graph.End();

        var rescued = Regex.Match(graph.Log.Text, "kept in (.+)").Groups[1].Value;
        Assert.That(Csv.Read(rescued)[1], Does.ContainKey("average").WithValue("100"));
        Directory.Delete(Path.GetDirectoryName(rescued)!, recursive: true);
    }

    private static TestGraph Writing(
        TempFolder folder, string more = "", bool sendFirst = true, Func<RunContext, RunContext>? change = null)
    {
        var graph = new TestGraph(TestGraph.Sources + $$"""
            cut: { type: epoch, input: eeg, markers: markers, start: -0.01, end: 0, conditions: { a: 1, =b: 2 } }
            erp: { type: average, input: cut, mode: cumulative, interval: student, reset_on: block }
            out: { type: csv-writer, input: erp, path: '{{folder["erp.csv"]}}', {{more}} }
            """, change).Open(TestGraph.Eeg(100, "Cz"));
        if (sendFirst)
            graph.Send(0, 1000, EpochTests.Ramp);
        return graph;
    }

    private static void Mark(TestGraph graph, params (string Code, double Time)[] markers) =>
        Array.ForEach(markers, marker => graph.Mark(marker.Code, marker.Time));
}
