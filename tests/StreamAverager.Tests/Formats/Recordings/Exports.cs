namespace StreamAverager.Tests;

/// <summary>
/// Headsets' exports with invented values. The first EEG channel has 50 µV in one row of every 300, from row 100 on, where code 2 stands.
/// </summary>
internal static class Exports
{
    public const int First = 100, Apart = 300;

    private const string OldHead = "%OpenBCI Raw EEG Data\n%Number of channels = 8\n%Sample Rate = 250.0 Hz\n%First Column = SampleIndex\n";

    // The recording runs past midnight.
    private static readonly DateTime Start = new(2023, 11, 14, 23, 59, 55, DateTimeKind.Utc);

    public static string Of(string name, int rows, Func<int, bool>? isLost = null)
    {
        var (head, row) = Layout(name);
        return head + string.Concat(Enumerable.Range(0, rows).Where(i => isLost?.Invoke(i) != true).Select(i => Invariant(row(i)) + "\n"));
    }

    private static (string Head, Func<int, FormattableString> Row) Layout(string name) => name switch
    {
        "dsi" => (
            "# Mains_Frequency_(Hz) =,60,,,\n# Sample_Frequency_(Hz) =,300,,,\n# Sensor_Data_Units =,uV\n"
            + "Time,LE,F4,Trigger,Time_Offset,ADC_Status,ADC_Sequence,Event,Comments\n",
            i => $"{(i + 1) / 300.0:F4},{Eeg(i, 2)},{(i >= First && (i - First) % Apart < 30 ? 2 : 0)},0,0,{i % 256},0,"),
        "openbci-6" or "openbci-5" => (
            "%OpenBCI Raw EXG Data\n%Number of channels = 4\n%Sample Rate = 250 Hz\n%Board = OpenBCI_GUI$BoardCytonSerial\n"
            + $"Sample Index, {Each("EXG Channel ", 4, 0)}, {Each("Accel Channel ", 3, 0)}, Other, Other, Timestamp, "
            + $"{(name is "openbci-6" ? "Marker Channel" : "Other")}, Timestamp (Formatted)\n",
            i => $"{i % 256}.0, {Eeg(i, 4)}, 0.0, 0.0, 0.0, 7.0, 7.0, {1.7 + (i / 250.49e9):F12}E9, {Code(i, "0")}.0, {Date(i / 250.49)}"),
        "openbci-4" => (OldHead, i => $"{i % 256}, {Eeg(i, 8)}, 0.000, 0.000, 0.000, {Date(i / 250.0)[11..]}, {1700000000000 + (4 * i)}"),
        "openbci-3" =>
            (OldHead.Replace("Number of channels = 8", ""), i => $"{i % 256}, {Eeg(i, 8)}, 0.000, 0.000, 0.000, {Date(i / 250.0)[11..]}"),
        "openbci-2" => (OldHead.Replace("Number of channels = 8", ""), i => $"{i % 256}, {Eeg(i, 8)}, 0.000, 0.000, 0.000"),
        "neurosity" => ("", i => $"{i % 32}, {Eeg(i, 8)}, {Code(i, "")}, {1700000000000 + (i * 1000 / 256)}"),
        "brainflow" =>
            ("", i => $"{i % 256:F6}\t{Eeg(i, 4).Replace(',', '\t')}\t0.000000\t{1.7e9 + (i / 256.0):F6}\t{Code(i, "0")}.000000"),
        "unicorn" => ("", i => $"{Eeg(i, 8)},-0.800,0.500,-0.100,1.000,0.500,0.500,{412 + i:F3},80.000,1.000,3.900,{Code(i, "0")}.000"),
        "unicorn-header" => (
            $"{Each("EEG ", 8, 1)},{Each("Accelerometer ", 3, 1)},{Each("Gyroscope ", 3, 1)},Battery Level,Counter,Validation Indicator\n",
            i => $"{Eeg(i, 8)},-0.800,0.500,-0.100,1.000,0.500,0.500,80.000,{412 + i:F3},1.000"),
        "mind-monitor" => (
            "TimeStamp,Delta_TP9,RAW_TP9,RAW_AF7,RAW_AF8,RAW_TP10,AUX_RIGHT,HeadBandOn,Battery,Elements\n",
            i => $"{Date(i / 256.0)},{(i % 7 == 0 ? "" : "0.5")},{Eeg(i, 5)},1,80.0{(IsTrial(i) ? $"\n{Date(i / 256.0)},,,,,,,,,2" : "")}"),
        "emotiv" => (
            "title:run1, start timestamp:1700000000.000000, headset type:INSIGHT, channels:23, sampling rate:128, version:2.1,\n"
            + "Timestamp,EEG.Counter,EEG.Interpolated,EEG.AF3,EEG.Pz,EEG.RawCq,MarkerIndex,MarkerType,MarkerValueInt,CQ.AF3,EQ.OVERALL\n",
            i => $"{1.7e9 + (i / 128.0):F6},{i % 128},0,{Eeg(i, 2)},500,{(IsTrial(i) ? "9,1,2" : ",,")},4,{(i % 64 == 9 ? "75" : "")}"),
        "marker1" => ("time,Cz,Pz,Marker1\n", i => $"{i / 250.0},{Eeg(i, 2)},{Code(i, "")}"),
        "sti" => ("time,Cz,Pz,STI 014\n", i => $"{i / 250.0},{Eeg(i, 2)},{(i >= First && (i - First) % Apart < 5 ? 2 : 0)}"),
        "both" => ("time,Cz,Pz,marker,trigger\n", i => $"{i / 250.0},{Eeg(i, 2)},{Code(i, "")},{Code(i, "0")}"),
        _ => ("time,Cz,Pz,marker\nms,mV,mV,\n", i => $"{4 * i},{(IsTrial(i) ? 0.05 : 0)},0.001,{Code(i, "")}"),
    };

    private static bool IsTrial(int row) => row % Apart == First;

    private static string Code(int row, string none) => IsTrial(row) ? "2" : none;

    private static string Eeg(int row, int channels) =>
        string.Join(',', Enumerable.Range(0, channels).Select(channel => channel > 0 ? "1.500" : IsTrial(row) ? "50.000" : "0.000"));

    private static string Each(string prefix, int count, int first) =>
        string.Join(',', Enumerable.Range(first, count).Select(i => Invariant($"{prefix}{i}")));

    private static string Date(double seconds) => Invariant($"{Start.AddMilliseconds(Math.Round(1000 * seconds)):yyyy-MM-dd HH:mm:ss.fff}");
}
