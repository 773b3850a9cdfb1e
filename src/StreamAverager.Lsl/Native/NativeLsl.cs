using System.Runtime.InteropServices;
using StreamAverager.Lsl.Native;

namespace StreamAverager.Lsl;

/// <summary>LSL through the reference liblsl, which reads <c>lsl_api.cfg</c> by itself, once for the whole process.</summary>
public sealed class NativeLsl : ILsl
{
    private static readonly Lazy<NativeLsl> Loaded = new(() => new NativeLsl());

    // Both read the system's steady clock, but on some systems there is more than one.
    private readonly double _clockShift;

    private NativeLsl()
    {
        var library = Find();
        NativeLibrary.SetDllImportResolver(typeof(Api).Assembly, (name, _, _) => name == Api.Library ? library : 0);
        Api.LocalClock();
        var (before, theirs, after) = (LslClock.Now, Api.LocalClock(), LslClock.Now);
        _clockShift = theirs > before - 1e-3 && theirs < after + 1e-3 ? 0 : ((before + after) / 2) - theirs;
    }

    /// <summary>liblsl asks known peers only after half a second.</summary>
    public TimeSpan ShortestSearch => TimeSpan.FromSeconds(1);

    /// <summary>Loads the library that <c>LSL_LIB</c> names, or else the one that the system's search finds.</summary>
    /// <exception cref="LslException">There is none.</exception>
    public static NativeLsl Load() => Loaded.Value;

    /// <inheritdoc/>
    public Task<IReadOnlyList<StreamInfo>> ResolveAsync(StreamQuery query, TimeSpan wait, CancellationToken cancellation = default) =>
        OnOwnThread<IReadOnlyList<StreamInfo>>(() =>
        {
            var found = new nint[LslLimits.StreamsFound];
            var count = Math.Max(Api.ResolveAll(found, (uint)found.Length, wait.TotalSeconds), 0);
            return [.. found[..count].Select(Api.InfoHandle.Own).Select(Discovered).OfType<StreamInfo>().Where(query.Matches)];
        }).WaitAsync(cancellation);

    /// <inheritdoc/>
    public Task<IInlet> OpenInletAsync(StreamInfo stream, CancellationToken cancellation = default) =>
        OnOwnThread<IInlet>(() => new NativeInlet(stream, _clockShift)).WaitAsync(cancellation);

    /// <inheritdoc/>
    public IOutlet OpenOutlet(StreamInfo stream) => new NativeOutlet(stream, _clockShift);

    /// <summary>Why a library will not do; null if it will.</summary>
    internal static unsafe string? LackOf(nint library)
    {
        if (NativeLibrary.TryGetExport(library, "lsl_time_correction_ex", out _))
            return null;
        return NativeLibrary.TryGetExport(library, "lsl_library_version", out var function)
            ? TooOld(((delegate* unmanaged[Cdecl]<int>)function)())
            : "it has none of liblsl's functions";
    }

    internal static string TooOld(int version) => Invariant($"it is version {version / 100}.{version % 100}, and 1.13 or newer is needed");

    private static Task<T> OnOwnThread<T>(Func<T> blocking) =>
        Task.Factory.StartNew(blocking, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private static nint Find()
    {
        var chosen = Environment.GetEnvironmentVariable("LSL_LIB");
        string? cause;
        try
        {
            var library = chosen is { Length: > 0 }
                ? NativeLibrary.Load(chosen)
                : NativeLibrary.Load(Api.Library, typeof(Api).Assembly, null);
            if ((cause = LackOf(library)) is null)
                return library;
        }
        catch (Exception error) when (error is DllNotFoundException or BadImageFormatException)
        {
            // The loader's own words come last, after the runtime's general advice. They name a library that it needs and lacks.
            var words = error.Message.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
            cause = string.Join(' ', words.Skip(words.Length > 1 ? 1 : 0)).TrimEnd('.');
            if (cause.Contains("libstdc++", StringComparison.Ordinal))
                cause += ". Name the libstdc++.so.6 that came with it in LD_PRELOAD";
        }

        throw new LslException(
            $"liblsl{(chosen is { Length: > 0 } ? $" ({chosen})" : "")} cannot be loaded: {cause}. Get it from "
            + "https://github.com/sccn/liblsl/releases and set LSL_LIB to its file. The managed back end needs no library.");
    }

    // One malformed answer must not hide the others.
    private static StreamInfo? Discovered(Api.InfoHandle info)
    {
        try
        {
            return info.Read() with { Native = info };
        }
        catch (LslException)
        {
            return null;
        }
    }
}
