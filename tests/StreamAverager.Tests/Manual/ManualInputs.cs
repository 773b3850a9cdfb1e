using Microsoft.Data.Sqlite;
using StreamAverager.OpenVibe;

namespace StreamAverager.Tests;

/// <summary>Makes up the files that the manual takes its reader to have.</summary>
internal static class ManualInputs
{
    /// <summary>Makes those that a command reads, unless an earlier step has.</summary>
    public static async Task MakeAsync(string[] words, StudyFolder folder)
    {
        foreach (var name in words.Where((word, i) => i > 0 && words[i - 1] is not "-o" && !Path.Exists(folder[word])))
        {
            switch (name)
            {
                case "graph.yaml":
                    folder.Write(name, ManualPage.FirstGraph);
                    break;
                case "raw":
                    for (var person = 1; person <= 8; person++)
                        folder.Record(Invariant($"raw/sub-0{person}.csv"), person, ..24);
                    break;
                case "run-1" or "run-2":
                    await folder.ReplayAsync(folder.Record($"{name}.csv", seed: name[^1], ..24), name);
                    break;
                case "epochs.csv":
                    folder.Graph("all: { type: csv-writer, input: epochs, path: epochs.csv }");
                    await folder.ReplayAsync(folder.Record("raw.csv", seed: 1, ..60), "");
                    break;
                case "controls.txt":
                    folder.Write(name, "study/sub-01\nstudy/sub-02\nstudy/sub-03\n");
                    break;
                case "cap.locs":
                    folder.Write(name, "1 0 0.25 Fz\n2 0 0 Cz\n3 180 0.25 Pz\n");
                    break;
                case "study.db":
                    Database(folder[name]);
                    break;
                case "scenario.xml":
                    var scenario = new ScenarioBuilder()
                        .Then(BoxClass.StimulationEpoching, "0.5", "0", "33285").Then(BoxClass.EpochAverage, "3", "1");
                    scenario.Link(2, 0, scenario.Add(BoxClass.CsvWriter, [ScenarioStream.Signal], [], ["erp.csv"]), 0);
                    scenario.Root.Save(folder[name]);
                    break;
                case "recording.csv":
                    folder.Write(name, OpenVibeRecording());
                    break;
            }
        }
    }

    /// <summary>Three subjects with one value each: 1, 2 and 6.</summary>
    private static void Database(string path)
    {
        using var database = new SqliteConnection(new SqliteConnectionStringBuilder { DataSource = path, Pooling = false }.ToString());
        database.Open();
        using var create = new SqliteCommand("""
            CREATE TABLE eeg (subject TEXT, time REAL, signal REAL);
            INSERT INTO eeg VALUES ('a', 0, 1), ('b', 0, 2), ('c', 0, 6);
            """, database);
        create.ExecuteNonQuery();
    }

    /// <summary>Ten seconds of noise, with a target in each.</summary>
    private static string OpenVibeRecording() => string.Join('\n', new Random(1).Normals(1000, deviation: 5)
        .Select((value, i) => Invariant($"{i / 100.0},{i / 100},{value},") + (i % 100 == 10 ? Invariant($"33285,{i / 100.0},0") : ",,"))
        .Prepend("Time:100Hz,Epoch,Cz,Event Id,Event Date,Event Duration")) + '\n';
}
