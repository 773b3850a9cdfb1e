using System.Text.Json;
using Microsoft.Playwright;

namespace StreamAverager.Tests;

public sealed partial class BrowserTests
{
    [Test]
    public async Task Time_frequency_maps_are_drawn_with_their_spoilt_edges_and_answer_a_click()
    {
        using var folder = new TempFolder();
        using var graph = new TestGraph(TestGraph.Sources + """
            cut: { type: epoch, input: eeg, markers: markers, start: -1, end: 1, conditions: { cue: [1], none: [2] } }
            maps: { type: time-frequency, input: cut, frequencies: [10, 30], cycles: 5, baseline: [-0.5, -0.4] }
            """).Open(TestGraph.Eeg(100, "Pz", "Fz", "C3", "C4", "Cz", "Oz"));
        graph.Mark("1", 2);
        // After the cue, 10 Hz falls to a half and 30 Hz doubles.
        graph.Send(0, 400, (i, _) =>
            (Math.Sin(Math.Tau * i / 10) * (i < 200 ? 2 : 1)) + (Math.Sin(Math.Tau * i * 0.3) * (i < 200 ? 1 : 2)));
        ErpSetFile.Write(folder["maps.csv"], graph.ResultsOf("maps"));

        await using var tab = await ReportAsync(folder, "report", folder["maps.csv"]);

        await Assertions.Expect(tab.Page.Locator("#waves image")).ToHaveCountAsync(2);
        Assert.That(await RedLessBlueAsync(height: 0.25), Is.GreaterThan(100));
        Assert.That(await RedLessBlueAsync(height: 0.75), Is.LessThan(-100));
        Assert.That(await tab.AskAsync("waves", "plot.layout.shapes[0].path"), Does.Contain("L-0.61,-0.5L-0.61,0.5L-0.87,0.5L-0.87,1.5"));

        var map = (await tab.Page.Locator("#waves image").First.BoundingBoxAsync())!;
        await tab.Page.Mouse.MoveAsync(map.X + (0.75f * map.Width), map.Y + (0.1f * map.Height));
        await tab.SeesAsync("#waves .hoverlayer", "30 Hz, 0.5 s: 6.0");
        await tab.Page.Mouse.DownAsync();
        await tab.Page.Mouse.UpAsync();
        await tab.SeesAsync("#scalp", "At 0.5 s, 30 Hz");
        // A little of the 10 Hz gets through the wavelet at 30.
        var atElectrodes = JsonSerializer.Deserialize<double[]>(await tab.AskAsync("scalp", "plot.data[0].marker.color"));
        Assert.That(atElectrodes, Has.All.EqualTo(6.02).Within(0.05));
        Assert.That(tab.Faults, Is.Empty);

        Task<int> RedLessBlueAsync(double height) => tab.Page.Locator("#waves .js-plotly-plot").EvaluateAsync<int>("""
            async (plot, height) => {
              const image = Object.assign(new Image(), { src: plot.layout.images[0].source });
              await image.decode();
              const canvas = new OffscreenCanvas(image.width, image.height).getContext('2d');
              canvas.drawImage(image, 0, 0);
              const [red, , blue] = canvas.getImageData(0.75 * image.width, height * image.height, 1, 1).data;
              return red - blue;
            }
            """, height);
    }
}
