using CsCheck;

namespace StreamAverager.Tests;

/// <summary>A table of averages gives the same set however its rows are ordered and its numbers are spelled.</summary>
public class SetRowsTests : FolderTests
{
    private const string Header = "condition,sensor,time,average,n";

    [Test]
    public void Rows_in_any_order_and_spelling_give_each_value_its_place()
    {
        string[] conditions = ["a", "b"], sensors = ["Fz", "Cz", "Pz"];
        var cells = Enumerable.Range(0, 24).Select(i => (c: i / 12, s: i / 4 % 3, t: i % 4)).ToArray();

        Gen.Select(Gen.Shuffle(cells), Gen.Int[0, 2].Array[cells.Length]).Check(drawn =>
        {
            var rows = drawn.Item1.Zip(drawn.Item2.Select(count => new string('0', count)), (cell, tail) =>
                $"{conditions[cell.c]},{sensors[cell.s]},0.{cell.t}{tail},{cell.c}{cell.s}{cell.t},5.0{tail}");
            var set = ErpSetFile.Read(Folder.Write("set.csv", string.Join('\n', rows.Prepend(Header))));

            Assert.That(set.Axis.Points, Is.EqualTo([0, 0.1, 0.2, 0.3]));
            foreach (var (c, s, t) in cells)
            {
                var mean = set.Conditions.Single(condition => condition.Name == conditions[c]).Mean;
                Assert.That(mean[(3 * t) + set.Channels.ToList().IndexOf(sensors[s])], Is.EqualTo((100 * c) + (10 * s) + t));
            }
        });
    }

    [Test]
    public void A_time_that_is_spelled_anew_is_still_a_second_row()
    {
        var path = Folder.Write("set.csv", $"{Header}\na,Fz,0,1,5\na,Fz,0.1,2,5\na,Fz,0.10,3,5\n");

        Assert.That(() => ErpSetFile.Read(path), Throws.TypeOf<InputException>().With.Message.Contains("line 4: 'a' has a second row"));
    }

    [Test]
    public void What_only_an_earlier_update_had_is_left_out()
    {
        var set = ErpSetFile.Read(Folder.Write("set.csv", $"update,{Header}\n1,a,Oz,9,1,1\n2,a,Fz,0,2,2\n2,a,Fz,1,3,2\n1,a,Fz,0,4,1\n"));

        Assert.That(set.Channels, Is.EqualTo(["Fz"]));
        Assert.That(set.Conditions.Single().Mean, Is.EqualTo([2.0, 3.0]));
    }

    [Test]
    public void Of_several_files_that_fail_the_first_is_reported()
    {
        string[] paths = ["good", .. Enumerable.Range(1, 50).Select(number => $"bad {number}")];

        Assert.That(
            () => Files.ReadEach(paths, path => path is "good" ? path : throw new InputException(path)),
            Throws.TypeOf<InputException>().With.Message.EqualTo("bad 1"));
    }
}
