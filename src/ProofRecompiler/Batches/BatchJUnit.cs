using System.Globalization;
using System.Text;
using System.Xml;
using ProofRecompiler.Reports;

namespace ProofRecompiler.Batches;

/// <summary>The report of a batch as JUnit XML, with one test case a file. A file that is up to date has passed.</summary>
internal static class BatchJUnit
{
    private const string Suite = "proof-recompiler";

    public static void Write(BatchResult result, Stream stream)
    {
        using var xml = XmlWriter.Create(
            stream,
            new()
            {
                Encoding = new UTF8Encoding(false),
                Indent = true,
                NewLineChars = "\n",
            }
        );
        StartSuite(xml, "testsuites", Suite, result);
        StartSuite(xml, "testsuite", result.Shard == Shard.Whole ? Suite : $"{Suite} {result.Shard}", result);
        Attribute(xml, "skipped", 0);
        foreach (Outcome outcome in result.Outcomes)
        {
            WriteCase(xml, outcome);
        }

        xml.WriteEndElement();
        xml.WriteEndElement();
        xml.WriteWhitespace("\n");
    }

    private static void StartSuite(XmlWriter xml, string element, string name, BatchResult result)
    {
        xml.WriteStartElement(element);
        xml.WriteAttributeString("name", name);
        Attribute(xml, "tests", result.Outcomes.Count);
        Attribute(xml, "failures", result.CountOf(Status.Invalid) + result.CountOf(Status.NotMet));
        Attribute(xml, "errors", result.CountOf(Status.Error) + result.CountOf(Status.Undecided));
        Attribute(xml, "time", result.Seconds);
    }

    private static void WriteCase(XmlWriter xml, Outcome outcome)
    {
        xml.WriteStartElement("testcase");
        xml.WriteAttributeString("name", PlainText.Printable(outcome.File));
        xml.WriteAttributeString("classname", Suite);
        Attribute(xml, "time", outcome.Seconds);
        if (outcome.Report is { } report)
        {
            string before = report.At("search") is null ? $"{report.Before.StoredBits} to " : "";
            string sizes = $"{outcome.Status.Name}: {before}{report.After.StoredBits} stored bits";
            string[] lines =
            [
                .. report.Claim is null ? [] : (string[])[$"valid: {report.OutputName}: {report.Claim}"],
                sizes,
                .. outcome.Warnings,
                .. FileReport.ProvenanceKeys.Zip(report.Provenance, (key, value) => $"{key}: {value}"),
            ];
            xml.WriteElementString("system-out", string.Join('\n', lines.Select(PlainText.Printable)));
        }
        else
        {
            // Some viewers show only the attribute, and others only the text.
            string message = PlainText.Printable(outcome.Message!);
            xml.WriteStartElement(outcome.Status == Status.Error || outcome.Status == Status.Undecided ? "error" : "failure");
            xml.WriteAttributeString("type", outcome.Status.Name);
            xml.WriteAttributeString("message", message);
            xml.WriteString(message);
            xml.WriteEndElement();
        }

        xml.WriteEndElement();
    }

    private static void Attribute(XmlWriter xml, string name, double value) =>
        xml.WriteAttributeString(name, value.ToString("0.###", CultureInfo.InvariantCulture));
}
