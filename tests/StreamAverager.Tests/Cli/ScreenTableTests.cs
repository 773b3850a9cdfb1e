using StreamAverager.Cli;

namespace StreamAverager.Tests;

public class ScreenTableTests
{
    [TestCase(80)]
    [TestCase(120)]
    public void A_table_wider_than_the_screen_shows_every_number_beside_its_label(int width)
    {
        using var output = new StringWriter();
        var (screen, numbers) = (new Terminal(output, TextWriter.Null).Screen, Enumerable.Range(100, 16).ToList());
        var table = new ScreenTable(["pERP", .. numbers.Select(n => Invariant($"Target Overall {n}"))]);
        table.Text("first");
        numbers.ForEach(n => table.Number(n + 0.25));
        table.EndRow();
        screen.Profile.Width = width;

        table.Show(screen);

        var rows = output.ToString().Split('\n').Where(line => line.Contains("first")).Select(line => line.Trim().Split(' '));
        var shown = rows.SelectMany(cells => cells.Skip(1)).Where(cell => cell is not "");
        Assert.That(shown, Is.EqualTo(numbers.Select(n => Invariant($"{n}.2500"))));
    }
}
