using System.Text.Json;

namespace ProofRecompiler.Batches;

/// <summary>
/// Reads the members of a report or a stamp. One that is missing or of the wrong kind is a <see cref="JsonException"/>.
/// </summary>
internal static class JsonMembers
{
    public static JsonElement Member(this JsonElement parent, string key, JsonValueKind kind) =>
        parent.Optional(key) is { } value && value.ValueKind == kind ? value : throw Wrong(key);

    /// <summary>Null where the member is missing or null.</summary>
    public static JsonElement? Optional(this JsonElement parent, string key) =>
        parent.ValueKind == JsonValueKind.Object
        && parent.TryGetProperty(key, out JsonElement value)
        && value.ValueKind != JsonValueKind.Null
            ? value
            : null;

    public static string Text(this JsonElement parent, string key) => TextOf(parent.Member(key, JsonValueKind.String), key);

    public static string[] Texts(this JsonElement parent, string key) =>
        [.. parent.Member(key, JsonValueKind.Array).EnumerateArray().Select(item => TextOf(item, key))];

    public static long Count(this JsonElement parent, string key) =>
        parent.Member(key, JsonValueKind.Number).TryGetInt64(out long count) && count >= 0 ? count : throw Wrong(key);

    public static double Seconds(this JsonElement parent) =>
        parent.Member("seconds", JsonValueKind.Number).TryGetDouble(out double seconds) && seconds is >= 0 and < 1e12
            ? seconds
            : throw Wrong("seconds");

    public static JsonException Wrong(string key) => new($"\"{key}\" is missing or has a wrong value");

    private static string TextOf(JsonElement value, string key)
    {
        try
        {
            return value.GetString() ?? throw Wrong(key);
        }
        catch (InvalidOperationException)
        {
            throw Wrong(key);
        }
    }
}
