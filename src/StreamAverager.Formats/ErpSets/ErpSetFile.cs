using System.Text;

namespace StreamAverager.Formats;

/// <summary>An ERP set on disk: a CSV of the averages, and a JSON of the same name that says how they came about.</summary>
public static class ErpSetFile
{
    /// <summary>The kind of the JSON.</summary>
    public static Sidecar Json => ErpSidecar.Kind;

    /// <summary>Whether a name is that of an ERPLAB file.</summary>
    public static bool IsErplab(string path) => Path.GetExtension(path).ToLowerInvariant() is ".erp" or ".mat";

    /// <summary>Whether a name is that of a FIF file.</summary>
    public static bool IsFif(string path) => FileStart.ExtensionOf(path) is ".fif";

    /// <summary>Whether a file may be a table, as opposed to one in a binary format of averages or of recordings.</summary>
    public static bool IsText(string path) => !IsErplab(path) && !IsFif(path) && !Recording.IsBinaryFormat(new FileStart(path));

    /// <summary>Whether a file holds averages, in any format.</summary>
    public static bool IsOne(string path) => IsErplab(path) || FileKinds.Of(path) == FileKind.Averages;

    /// <summary>The files that make up the set at this path.</summary>
    public static string[] FilesOf(string path) => IsErplab(path) || IsFif(path) ? [path] : [path, Sidecar.PathOf(path)];

    /// <summary>For erp.csv, the first of erp-1.csv, erp-2.csv and so on that neither file of a set has taken.</summary>
    public static string FreeNameAfter(string path) => Files.NumberedAfter(path).First(name => !FilesOf(name).Any(Path.Exists));

    /// <summary>Whether a file is a table or a set with not one average in it, so that replacing it loses nothing.</summary>
    public static bool IsBlank(string path)
    {
        try
        {
            if (IsErplab(path))
                return ErplabReader.Read(path).Conditions.All(condition => condition.IsNull);
            using var table = TableReader.Open(path);
            return table.Find("condition") is not null && table.Find("sensor") is not null && !table.Read();
        }
        catch (InputException)
        {
            return false;
        }
    }

    /// <summary>Reads an ERP set, named by either of its files, an ERPLAB file or a FIF file of averages.</summary>
    /// <param name="path">The file.</param>
    /// <param name="warn">Hears of what could be read only in part.</param>
    /// <exception cref="InputException">It is none of these, or is damaged.</exception>
    public static ErpSet Read(string path, Action<string>? warn = null)
    {
        path = Sidecar.TableOf(path);
        var start = new FileStart(path);
        if (start.IsFif || start.IsMat)
            FileKinds.Expect(path, FileKind.Averages);
        try
        {
            return start.IsFif ? ReadFif(path, warn)
                : start.IsMat || IsErplab(path) ? ErplabReader.Read(path, warn)
                : !IsFif(path) ? ReadTable(path, warn)
                : throw new InputException($"{path} does not begin as .fif files do. It is empty, damaged or of another format.");
        }
        catch (InputException)
        {
            // No table of another kind can be read as averages, so a study's tables are spared this second look.
            FileKinds.Expect(path, FileKind.Averages, FileKind.Maps);
            throw;
        }
    }

    /// <summary>Replaces each of the two files atomically.</summary>
    public static void Write(string path, ErpSet set)
    {
        Files.Replace(path, stream =>
        {
            using var text = new StreamWriter(stream, TextFile.Utf8WithoutMark, leaveOpen: true);
            WriteTable(text, set);
        });
        WriteJson(path, set);
    }

    /// <summary>Replaces only the JSON beside a CSV.</summary>
    public static void WriteJson(string path, ErpSet set) => ErpSidecar.Write(Sidecar.PathOf(path), set);

    /// <summary>Writes the CSV alone.</summary>
    public static void WriteTable(TextWriter output, ErpSet set)
    {
        using var table = new TableWriter(output);
        table.Header(ErpRows.AverageColumns(set.Axis));
        foreach (var condition in set.Conditions)
            ErpRows.WriteAverage(table, set.Channels, set.Axis, condition, update: null);
    }

    private static ErpSet ReadTable(string path, Action<string>? warn)
    {
        var json = Sidecar.PathOf(path);
        var sidecar = File.Exists(json) ? ErpSidecar.Read(json) : null;
        var set = ErpTable.Read(path, sidecar?.Channels ?? [], sidecar?.Rate) with { Source = path };
        if (!set.Channels.Concat(set.Axis.Labels).Concat(set.Conditions.Select(each => each.Name)).All(name => Ascii.IsValid(name)))
            new ReadReport(warn).DoubtCodePage(path);
        if (sidecar is not null)
            return sidecar.Describe(set, message => warn?.Invoke($"{json} {message}"));
        warn?.Invoke($"{path} has no {Path.GetFileName(json)} beside it, so its rejected epochs and data quality are not known.");
        return set.Axis.Kind == Numerics.AxisKind.Time ? set : set with { Unit = "" };
    }

    private static ErpSet ReadFif(string path, Action<string>? warn)
    {
        try
        {
            return FifAverages.Read(path, new ReadReport(warn));
        }
        catch (InvalidDataException error)
        {
            throw Files.Damaged(path, error);
        }
    }
}
