using System.Diagnostics;
using System.Text.Json;
using System.Text.RegularExpressions;
using ProofRecompiler.Tests.Support;

namespace ProofRecompiler.Tests.Reports;

/// <summary>Asks headless Chromium about a page.</summary>
internal static partial class Browser
{
    /// <summary>
    /// Runs the body of a JavaScript function once the page is drawn, and returns its result. Any error in the page fails the
    /// test.
    /// </summary>
    public static JsonElement Evaluate(string page, string function)
    {
        using var folder = new TempFolder();
        string probe = $$"""
            <script>
            const all = selector => [...document.querySelectorAll(selector)];
            const texts = selector => all(selector).map(element => element.textContent);
            const click = text => all('button').find(button => button.textContent.startsWith(text)).click();
            (function poll() {
              if (!('ready' in document.body.dataset)) return setTimeout(poll, 20);
              console.log('RESULT ' + encodeURIComponent(JSON.stringify((() => { {{function}} })())) + ' END');
            })();
            </script></body>
            """;
        string[] arguments =
        [
            "--headless",
            "--disable-gpu",
            "--disable-quic",
            "--no-first-run",
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
            "--host-resolver-rules=MAP * ~NOTFOUND",
            "--enable-logging=stderr",
            $"--user-data-dir={folder["profile"]}",
            .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
            new Uri(folder.Write("page.html", page.Replace("</body>", probe, StringComparison.Ordinal))).AbsoluteUri,
        ];
        using Process browser = Processes.Start("chromium", arguments);
        using var watchdog = new Timer(
            _ => browser.Kill(entireProcessTree: true),
            null,
            TimeSpan.FromMinutes(3),
            Timeout.InfiniteTimeSpan
        );
        try
        {
            string? line;
            while ((line = browser.StandardError.ReadLine()) is not null && !line.Contains(":CONSOLE", StringComparison.Ordinal))
            { }

            line.Should().MatchRegex(Result(), "the page must write nothing else to the console");
            return JsonElement.Parse(Uri.UnescapeDataString(Result().Match(line!).Groups[1].Value));
        }
        finally
        {
            browser.Kill(entireProcessTree: true);
            browser.WaitForExit();
        }
    }

    [GeneratedRegex("RESULT (.*) END")]
    private static partial Regex Result();
}
