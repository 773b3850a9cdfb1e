using StreamAverager.Lsl.Wire;

namespace StreamAverager.Graph;

/// <summary>Writes and reads what the boxes of a graph have accumulated.</summary>
/// <remarks>
/// Layouts are not stored, only the description of each source's stream. Opening the sources with those rebuilds every layout, brings
/// the outlets up, and lets a source tell when the real stream turns out to have changed.
/// </remarks>
internal static class NodeState
{
    /// <summary>Writes a record for each node: its name, its stream if it is a source, and then a counted block of its state.</summary>
    public static void Save(IReadOnlyList<Node> nodes, BinaryWriter writer)
    {
        foreach (var node in nodes)
        {
            writer.Write(node.Name);
            writer.Write((node.Box as SourceBox)?.StreamXml ?? "");
            var start = writer.BaseStream.Position;
            writer.Write(0);
            SaveOne(node, writer);

            var end = writer.BaseStream.Position;
            writer.BaseStream.Position = start;
            writer.Write((int)(end - start - sizeof(int)));
            writer.BaseStream.Position = end;
        }
    }

    /// <summary>Puts new nodes, in running order, into the saved state.</summary>
    public static void Restore(IReadOnlyList<Node> nodes, BinaryReader reader, int version = StateFile.CurrentVersion)
    {
        var records = nodes
            .Select(_ => (Name: reader.ReadString(), Stream: reader.ReadString(), State: ReadBlock(reader)))
            .ToDictionary(record => record.Name);
        foreach (var node in nodes)
        {
            if (node.Box is SourceBox source && records[node.Name].Stream is { Length: > 0 } xml)
            {
                node.IsRestoring = true;
                source.Open(StreamInfoXml.Parse(xml));
                source.Close();
                node.IsRestoring = false;
            }
        }

        foreach (var node in nodes)
        {
            using var state = new BinaryReader(new MemoryStream(records[node.Name].State));
            RestoreOne(node.Failure is null ? node : throw new InvalidDataException(node.Failure.Message), state, version);
        }
    }

    private static byte[] ReadBlock(BinaryReader reader) =>
        reader.ReadInt32() is var length && length <= reader.BaseStream.Length
            ? reader.ReadBytes(length)
            : throw new EndOfStreamException();

    private static bool HasLayout(Node node) => node.Box is SourceBox source
        ? source.Stream is not null
        : node.Inputs.Exists(link => link.Layout is not null && link.Kind == node.Inputs[0].Kind);

    private static void SaveOne(Node node, BinaryWriter writer)
    {
        writer.WriteList([.. node.Tally.Entries], entry => entry.Save(writer));
        writer.WriteList(node.Inputs, link => writer.Write(link.Count));
        writer.WriteList((node.Box as ISeesCodes)?.Codes ?? [], code =>
        {
            writer.Write(code.Key);
            writer.Write(code.Value);
        });
        writer.WriteList(node.Notes, writer.Write);
        if (HasLayout(node))
            node.Box.Save(writer);
    }

    private static void RestoreOne(Node node, BinaryReader reader, int version)
    {
        foreach (var (outcome, condition, reason, count) in reader.ReadList(() => TallyEntry.Read(reader)))
        {
            // The samples that these markers were waiting for went by while the node was down.
            if (outcome == Outcome.Waiting)
                node.Tally.Add(Outcome.Dropped, condition, DropReason.Restart, count);
            else
                node.Tally.Add(outcome, condition, reason, count);
        }

        foreach (var (link, count) in node.Inputs.Zip(reader.ReadList(reader.ReadInt64)))
            link.Count = count;
        foreach (var (code, count) in reader.ReadList(() => (reader.ReadString(), reader.ReadInt64())))
            ((ISeesCodes)node.Box).Codes[code] = count;
        if (version > 1)
        {
            node.Notes.Clear();
            node.Notes.AddRange(reader.ReadList(reader.ReadString));
        }

        if (HasLayout(node))
            node.Box.Restore(reader);
    }
}
