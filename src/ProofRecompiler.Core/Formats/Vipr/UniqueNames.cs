namespace ProofRecompiler.Formats.Vipr;

/// <summary>VIPR refers to everything by index, so its names may repeat. JSON refers to variables by name.</summary>
internal static class UniqueNames
{
    /// <summary>The names, where a repeat takes the first of the suffixes _2, _3 … that makes it new.</summary>
    public static string[] Of(IEnumerable<string> names)
    {
        string[] unique = [.. names];
        var taken = new HashSet<string>(unique);
        var suffixes = new Dictionary<string, int>();
        for (int i = 0; i < unique.Length; i++)
        {
            string name = unique[i];
            if (!suffixes.TryAdd(name, 1))
            {
                do
                {
                    unique[i] = $"{name}_{++suffixes[name]}";
                } while (!taken.Add(unique[i]));
            }
        }

        return unique;
    }
}
