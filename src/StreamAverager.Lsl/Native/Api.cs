using System.Runtime.InteropServices;

namespace StreamAverager.Lsl.Native;

/// <summary>The part of liblsl's C API that the native back end uses.</summary>
internal static partial class Api
{
    public const string Library = "lsl";
    public const int Timeout = -1, Lost = -2;

    [LibraryImport(Library, EntryPoint = "lsl_local_clock")]
    public static partial double LocalClock();

    [LibraryImport(Library, EntryPoint = "lsl_set_config_content", StringMarshalling = StringMarshalling.Utf8)]
    public static partial void SetConfig(string content);

    [LibraryImport(Library, EntryPoint = "lsl_resolve_all")]
    public static partial int ResolveAll(Span<nint> found, uint capacity, double seconds);

    [LibraryImport(Library, EntryPoint = "lsl_streaminfo_from_xml", StringMarshalling = StringMarshalling.Utf8)]
    public static partial nint InfoFromXml(string xml);

    [LibraryImport(Library, EntryPoint = "lsl_get_xml")]
    public static partial nint GetXml(nint info);

    [LibraryImport(Library, EntryPoint = "lsl_destroy_streaminfo")]
    public static partial void DestroyInfo(nint info);

    [LibraryImport(Library, EntryPoint = "lsl_destroy_string")]
    public static partial void DestroyString(nint text);

    [LibraryImport(Library, EntryPoint = "lsl_create_inlet")]
    public static partial InletHandle CreateInlet(nint info, int bufferSeconds, int chunkLength, int recover);

    [LibraryImport(Library, EntryPoint = "lsl_get_fullinfo")]
    public static partial nint GetFullInfo(InletHandle inlet, double seconds, out int error);

    [LibraryImport(Library, EntryPoint = "lsl_open_stream")]
    public static partial void OpenStream(InletHandle inlet, double seconds, out int error);

    [LibraryImport(Library, EntryPoint = "lsl_time_correction_ex")]
    public static partial double TimeCorrection(InletHandle inlet, out double remoteTime, out double roundTrip, double seconds, out int error);

    [LibraryImport(Library, EntryPoint = "lsl_pull_chunk_d")]
    public static partial CULong PullChunk(
        InletHandle inlet, Span<double> values, Span<double> stamps, CULong valueCount, CULong stampCount, double seconds, out int error);

    [LibraryImport(Library, EntryPoint = "lsl_pull_sample_buf")]
    public static partial double PullText(InletHandle inlet, Span<nint> texts, Span<uint> lengths, int count, double seconds, out int error);

    [LibraryImport(Library, EntryPoint = "lsl_create_outlet")]
    public static partial OutletHandle CreateOutlet(nint info, int chunkLength, int bufferSeconds);

    [LibraryImport(Library, EntryPoint = "lsl_get_info")]
    public static partial nint GetInfo(OutletHandle outlet);

    [LibraryImport(Library, EntryPoint = "lsl_have_consumers")]
    public static partial int HaveConsumers(OutletHandle outlet);

    [LibraryImport(Library, EntryPoint = "lsl_push_chunk_dtn")]
    public static partial int PushChunk(OutletHandle outlet, ReadOnlySpan<double> values, CULong count, ReadOnlySpan<double> stamps);

    [LibraryImport(Library, EntryPoint = "lsl_push_sample_strt", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int PushText(OutletHandle outlet, ReadOnlySpan<string> texts, double stamp);

    /// <summary>The XML of a description, which is then freed.</summary>
    public static string TakeXml(nint info)
    {
        var xml = GetXml(info);
        var text = Marshal.PtrToStringUTF8(xml) ?? "";
        DestroyString(xml);
        DestroyInfo(info);
        return text;
    }

    /// <summary>Makes an inlet or an outlet from a description.</summary>
    public static T Create<T>(string xml, Func<nint, T> create) where T : SafeHandle
    {
        var info = InfoFromXml(xml);
        var handle = create(info);
        DestroyInfo(info);
        return handle.IsInvalid ? throw new LslException("liblsl refused the stream. Its own log on standard error says why.") : handle;
    }

    [LibraryImport(Library, EntryPoint = "lsl_destroy_inlet")]
    private static partial void DestroyInlet(nint inlet);

    [LibraryImport(Library, EntryPoint = "lsl_destroy_outlet")]
    private static partial void DestroyOutlet(nint outlet);

    public sealed class InletHandle() : SafeHandle(0, ownsHandle: true)
    {
        public override bool IsInvalid => handle == 0;

        protected override bool ReleaseHandle()
        {
            DestroyInlet(handle);
            return true;
        }
    }

    public sealed class OutletHandle() : SafeHandle(0, ownsHandle: true)
    {
        public override bool IsInvalid => handle == 0;

        protected override bool ReleaseHandle()
        {
            DestroyOutlet(handle);
            return true;
        }
    }
}
