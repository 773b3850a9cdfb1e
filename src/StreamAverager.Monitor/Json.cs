using System.Buffers;
using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace StreamAverager.Monitor;

/// <summary>How the API and the reports write JSON. The default encoder escapes angle brackets, so it is safe inside a page.</summary>
internal static class Json
{
    /// <summary>Numbers that any client can read. NaN and the infinities are null.</summary>
    public static JsonSerializerOptions Plain { get; } = With(new SeriesAsNumbers(), new FloatsAsNumbers());

    /// <summary>Each series as the base64 of its little-endian doubles or floats, which costs far less than formatting.</summary>
    public static JsonSerializerOptions Packed { get; } = With(new SeriesAsBase64(), new FloatsAsBase64());

    private static JsonSerializerOptions With(JsonConverter<Series> series, JsonConverter<float[]> floats) =>
        new() { PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower, Converters = { series, floats, new FiniteOrNull() } };

    private static void WriteNumber(Utf8JsonWriter writer, double value)
    {
        if (double.IsFinite(value))
            writer.WriteNumberValue(value);
        else
            writer.WriteNullValue();
    }

    private abstract class WriteOnly<T> : JsonConverter<T>
    {
        public override T Read(ref Utf8JsonReader reader, Type type, JsonSerializerOptions options) => throw new NotSupportedException();
    }

    private sealed class FiniteOrNull : WriteOnly<double>
    {
        public override void Write(Utf8JsonWriter writer, double value, JsonSerializerOptions options) => WriteNumber(writer, value);
    }

    private sealed class SeriesAsNumbers : WriteOnly<Series>
    {
        public override void Write(Utf8JsonWriter writer, Series series, JsonSerializerOptions options)
        {
            writer.WriteStartArray();
            for (var i = 0; i < series.Count; i++)
                WriteNumber(writer, series[i]);
            writer.WriteEndArray();
        }
    }

    private sealed class FloatsAsNumbers : WriteOnly<float[]>
    {
        public override void Write(Utf8JsonWriter writer, float[] values, JsonSerializerOptions options)
        {
            writer.WriteStartArray();
            foreach (var value in values)
            {
                if (float.IsFinite(value))
                    writer.WriteNumberValue(value);
                else
                    writer.WriteNullValue();
            }

            writer.WriteEndArray();
        }
    }

    private sealed class FloatsAsBase64 : WriteOnly<float[]>
    {
        public override void Write(Utf8JsonWriter writer, float[] values, JsonSerializerOptions options) =>
            writer.WriteBase64StringValue(MemoryMarshal.AsBytes(values.AsSpan()));
    }

    private sealed class SeriesAsBase64 : WriteOnly<Series>
    {
        public override void Write(Utf8JsonWriter writer, Series series, JsonSerializerOptions options)
        {
            var values = ArrayPool<double>.Shared.Rent(series.Count);
            for (var i = 0; i < series.Count; i++)
                values[i] = series[i];
            writer.WriteBase64StringValue(MemoryMarshal.AsBytes(values.AsSpan(0, series.Count)));
            ArrayPool<double>.Shared.Return(values);
        }
    }
}

/// <summary>One column of a time-major matrix, seen in place.</summary>
internal readonly struct Series(double[] matrix, int column = 0, int columns = 1)
{
    public int Count => matrix.Length / columns;

    public double this[int row] => matrix[(row * columns) + column];

    /// <summary>Every column; null for an empty matrix.</summary>
    public static Series[]? ColumnsOf(double[] matrix, int columns) =>
        matrix.Length == 0 ? null : [.. Enumerable.Range(0, columns).Select(column => new Series(matrix, column, columns))];
}
