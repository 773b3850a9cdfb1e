using System.Runtime.InteropServices;
using StreamAverager.Lsl.Wire;

namespace StreamAverager.Lsl.Native;

/// <summary>The part of liblsl's C API that the native back end uses.</summary>
internal static partial class Api
{
    public const string Library = "lsl";
    public const int Timeout = -1, Lost = -2;

    [LibraryImport(Library, EntryPoint = "lsl_local_clock")]
    public static partial double LocalClock();

    [LibraryImport(Library, EntryPoint = "lsl_resolve_all")]
    public static partial int ResolveAll(Span<nint> found, uint capacity, double seconds);

    [LibraryImport(Library, EntryPoint = "lsl_streaminfo_from_xml", StringMarshalling = StringMarshalling.Utf8)]
    public static partial InfoHandle InfoFromXml(string xml);

    [LibraryImport(Library, EntryPoint = "lsl_get_xml")]
    public static partial nint GetXml(InfoHandle info);

    [LibraryImport(Library, EntryPoint = "lsl_destroy_string")]
    public static partial void DestroyString(nint text);

    [LibraryImport(Library, EntryPoint = "lsl_create_inlet")]
    public static partial InletHandle CreateInlet(InfoHandle info, int bufferSeconds, int chunkLength, int recover);

    [LibraryImport(Library, EntryPoint = "lsl_get_fullinfo")]
    public static partial InfoHandle GetFullInfo(InletHandle inlet, double seconds, out int error);

    [LibraryImport(Library, EntryPoint = "lsl_open_stream")]
    public static partial void OpenStream(InletHandle inlet, double seconds, out int error);

    [LibraryImport(Library, EntryPoint = "lsl_samples_available")]
    public static partial uint SamplesAvailable(InletHandle inlet);

    [LibraryImport(Library, EntryPoint = "lsl_time_correction_ex")]
    public static partial double TimeCorrection(
        InletHandle inlet, out double remoteTime, out double roundTrip, double seconds, out int error);

    [LibraryImport(Library, EntryPoint = "lsl_pull_chunk_d")]
    public static partial CULong PullChunk(
        InletHandle inlet, Span<double> values, Span<double> stamps, CULong valueCount, CULong stampCount, double seconds, out int error);

    [LibraryImport(Library, EntryPoint = "lsl_pull_sample_buf")]
    public static partial double PullText(
        InletHandle inlet, Span<nint> texts, Span<uint> lengths, int count, double seconds, out int error);

    [LibraryImport(Library, EntryPoint = "lsl_create_outlet")]
    public static partial OutletHandle CreateOutlet(InfoHandle info, int chunkLength, int bufferSeconds);

    [LibraryImport(Library, EntryPoint = "lsl_get_info")]
    public static partial InfoHandle GetInfo(OutletHandle outlet);

    [LibraryImport(Library, EntryPoint = "lsl_have_consumers")]
    public static partial int HaveConsumers(OutletHandle outlet);

    [LibraryImport(Library, EntryPoint = "lsl_push_chunk_dtn")]
    public static partial int PushChunk(OutletHandle outlet, ReadOnlySpan<double> values, CULong count, ReadOnlySpan<double> stamps);

    [LibraryImport(Library, EntryPoint = "lsl_push_sample_strt", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int PushText(OutletHandle outlet, ReadOnlySpan<string> texts, double stamp);

    /// <summary>Text in liblsl's memory, of a given length or else up to its first zero.</summary>
    public static unsafe string TextAt(nint text, int? length = null) => LenientText.Encoding.GetString(
        length is { } count ? new ReadOnlySpan<byte>((byte*)text, count) : MemoryMarshal.CreateReadOnlySpanFromNullTerminated((byte*)text));

    [LibraryImport(Library, EntryPoint = "lsl_destroy_streaminfo")]
    private static partial void DestroyInfo(nint info);

    [LibraryImport(Library, EntryPoint = "lsl_destroy_inlet")]
    private static partial void DestroyInlet(nint inlet);

    [LibraryImport(Library, EntryPoint = "lsl_destroy_outlet")]
    private static partial void DestroyOutlet(nint outlet);

    // liblsl 1.16 never finishes destroying an inlet that has asked a dead outlet for its description.
    private static void DestroyOrAbandon(nint inlet)
    {
        var closer = new Thread(() => DestroyInlet(inlet)) { IsBackground = true, Name = "LSL closer" };
        closer.Start();
        closer.Join(TimeSpan.FromSeconds(2));
    }

    public abstract class Handle(Action<nint> destroy) : SafeHandle(0, ownsHandle: true)
    {
        public override bool IsInvalid => handle == 0;

        public void ThrowIfInvalid()
        {
            if (IsInvalid)
                throw new LslException("liblsl refused the stream. Its own log on standard error says why.");
        }

        protected override bool ReleaseHandle()
        {
            destroy(handle);
            return true;
        }
    }

    public sealed class InletHandle() : Handle(DestroyOrAbandon);

    public sealed class OutletHandle() : Handle(DestroyOutlet);

    public sealed class InfoHandle() : Handle(DestroyInfo)
    {
        public static InfoHandle Own(nint info)
        {
            var handle = new InfoHandle();
            handle.SetHandle(info);
            return handle;
        }

        /// <exception cref="LslException">The description is malformed or past a limit.</exception>
        public StreamInfo Read()
        {
            ThrowIfInvalid();
            var xml = GetXml(this);
            var text = TextAt(xml);
            DestroyString(xml);
            return StreamInfoXml.Parse(text);
        }
    }
}
