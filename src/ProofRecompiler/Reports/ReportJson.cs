using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace ProofRecompiler.Reports;

/// <summary>The JSON conventions that all reports share.</summary>
internal static class ReportJson
{
    /// <summary>Writes one indented value and a line end.</summary>
    public static void WriteIndented(Stream stream, Action<Utf8JsonWriter> value)
    {
        using (var json = new Utf8JsonWriter(stream, Options(indented: true)))
        {
            value(json);
        }

        stream.WriteByte((byte)'\n');
    }

    /// <summary>One value on one line, without a line end.</summary>
    public static string Line(Action<Utf8JsonWriter> value)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer, Options(indented: false)))
        {
            value(json);
        }

        return Encoding.UTF8.GetString(buffer.WrittenSpan);
    }

    public static void WriteNumberOrNull(this Utf8JsonWriter json, string key, long? value)
    {
        if (value is { } number)
        {
            json.WriteNumber(key, number);
        }
        else
        {
            json.WriteNull(key);
        }
    }

    public static void WriteList<T>(this Utf8JsonWriter json, string key, IEnumerable<T> items, Action<T> write)
    {
        json.WriteStartArray(key);
        foreach (T item in items)
        {
            write(item);
        }

        json.WriteEndArray();
    }

    public static void WriteSeconds(this Utf8JsonWriter json, double seconds) =>
        json.WriteNumber("seconds", Math.Round(seconds, 4));

    // The relaxed encoder keeps "<=" and names in any script readable. It still escapes control characters.
    private static JsonWriterOptions Options(bool indented) =>
        new()
        {
            Indented = indented,
            NewLine = "\n",
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        };
}
