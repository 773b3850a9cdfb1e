using System.Security.Cryptography;
using System.Text;

namespace StreamAverager.Hosting;

/// <summary>
/// One input of a batch and its folder. The run writes to a hidden folder beside it, and only whole results are moved in, so that a
/// batch which is killed leaves no half-made average to be taken for a participant's.
/// </summary>
internal sealed class BatchJob(BatchOptions batch, string name, string input)
{
    private readonly string _folder = Path.Combine(batch.Folder, name), _work = Path.Combine(batch.Folder, $".{name}.partial");

    public string Name => name;

    /// <summary>The bytes to read, which tell roughly how long it takes.</summary>
    public long Size => Sources.Sum(file => file.Length);

    private List<FileInfo> Sources => field ??= [.. RecordingPaths.FilesOf(input).Select(file => new FileInfo(PathNames.Real(file)))];

    private string Digest => field ??= DigestOf(
    [
        batch.Graph.Text,
        .. batch.Graph.Overrides,
        .. batch.Graph.Boxes.Select(box => box.Settings.GetType().Module).Append(typeof(NodeHost).Module).Select(code =>
            $"{code.ModuleVersionId}"),
        .. Sources.Concat(batch.Graph.Boxes.SelectMany(box => box.InputFiles).Select(file => new FileInfo(PathNames.Real(file))))
            .Select(file => Invariant($"{file.Name} {file.Length} {file.LastWriteTimeUtc.Ticks}")),
    ]);

    /// <summary>Its result, if that is finished and nothing has changed since.</summary>
    public BatchResult? Finished() => BatchRecord.In(_folder) is { Digest: { } digest } record && digest == Digest
        && record.Files.All(file => File.Exists(Path.Combine(_folder, file))) ? record.Result : null;

    /// <exception cref="InputException">Its folder is the user's own, or holds the results of another recording.</exception>
    public void CheckFolder()
    {
        var earlier = BatchRecord.In(_folder)?.Result.Input;
        if (earlier is null && (File.Exists(_folder) || (Directory.Exists(_folder) && PathNames.In(_folder).Any(IsForeign))))
            throw new InputException($"{_folder} is there already, and no batch made it. Choose another folder with -o.");
        if (Path.Exists(earlier) && Path.Exists(input) && PathNames.Real(earlier) != PathNames.Real(input))
        {
            throw new InputException($"{_folder} holds the results of {earlier}, so those of {input} cannot go there. "
                + "Name both in one batch, or choose another folder with -o.");
        }

        static bool IsForeign(string entry) => !Path.GetFileName(entry).StartsWith(BatchRecord.FileName, StringComparison.Ordinal);
    }

    /// <summary>Runs the graph. A failure is part of the result, and takes the place of any earlier results.</summary>
    public async Task<BatchResult> RunAsync(CancellationToken stop)
    {
        var (digest, result) = (Digest, new BatchResult(name, input));
        try
        {
            ClearWork();
            Directory.CreateDirectory(_work);
            result = await BatchRun.OfAsync(batch.Graph, result, _work, stop);
            stop.ThrowIfCancellationRequested();
            MoveIn(result, result.Error is null ? digest : null);
            return result;
        }
        catch (Exception error) when (Files.IsFailure(error))
        {
            return result with { Error = error.Message };
        }
        finally
        {
            ClearWork();
        }
    }

    private static string DigestOf(IEnumerable<string> facts) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\0', facts))));

    // The record names every file before it comes and until it has gone, so a later run knows what is the batch's to remove.
    private void MoveIn(BatchResult result, string? digest)
    {
        var made = digest is null ? [] : Directory.GetFiles(_work, "*", SearchOption.AllDirectories);
        string[] files = [.. made.Select(file => Path.GetRelativePath(_work, file).Replace('\\', '/')).Order(StringComparer.Ordinal)];
        var earlier = BatchRecord.In(_folder)?.Files ?? [];
        new BatchRecord(BatchRecord.CurrentVersion, result with { Error = "It was cut short." }, [.. earlier.Union(files)]).Write(_folder);
        foreach (var file in earlier.Select(file => Path.Combine(_folder, file)).Where(File.Exists))
            File.Delete(file);
        foreach (var file in files)
        {
            Files.CreateFolderOf(Path.Combine(_folder, file));
            File.Move(Path.Combine(_work, file), Path.Combine(_folder, file), overwrite: true);
        }

        ClearWork();
        new BatchRecord(BatchRecord.CurrentVersion, result, files, digest).Write(_folder);
    }

    private void ClearWork()
    {
        if (Directory.Exists(_work))
            Directory.Delete(_work, recursive: true);
    }
}
