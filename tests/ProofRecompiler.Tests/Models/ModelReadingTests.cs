using System.Text;
using System.Text.RegularExpressions;
using ProofRecompiler.Checking;
using ProofRecompiler.Formats.Models;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Tests.Models;

public class ModelReadingTests
{
    public const string Mps = """
        * A comment
        NAME          SMALL
        OBJSENSE
            MAX
        ROWS
         N  gain
         L  room
         E  mix
        COLUMNS
            M1        'MARKER'                 'INTORG'
            x         gain               2.5   room              1e-1
            x         mix                  1
            M2        'MARKER'                 'INTEND'
            y         gain                -1   mix                  3
        RHS
            rhs       gain                -7
            rhs       room                 4   mix                  6
        RANGES
            wide      mix                 -2
        BOUNDS
         UP limits    x                    9
         MI limits    y
        ENDATA

        """;

    public const string Lp = """
        \ A comment
        Maximize
         gain: 2.5 x - y + 7
        Subject To
         room: 1e-1 x <= 4
         mix: 4 <= x + 3y <= 6
        Bounds
         x <= 9
         y free
        Generals
         x
        End

        """;

    private const string Both = "max 5/2 x - y + 7; x >= 0; x <= 9; 1/10 x <= 4; x + 3 y >= 4; x + 3 y <= 6; integer x";

    [Theory]
    [InlineData(Mps)]
    [InlineData(Lp)]
    public void A_model_reads_the_same_however_it_was_saved(string text)
    {
        string[] variants =
        [
            text,
            text.Replace("\n", "\r\n"),
            text.Replace("\n", "\r"),
            text.Replace("\n", " \t\n\n"),
            $"\ufeff{text}",
            text.TrimEnd(),
            Regex.Replace(text, " +", "\t"),
            Regex.Replace(text, "(?!MAX\n)\\b[A-Z][A-Za-z]*", word => word.Value.ToLowerInvariant()),
        ];
        variants.Select(Read).Should().AllSatisfy(model => (Text(model), model.Warnings.Count).Should().Be((Both, 0)));
    }

    [Theory]
    [InlineData(Mps, " UP limits    x                    9\n", "", "x >= 0; x <= 1; 1/10", null)]
    [InlineData(Mps, " UP limits    x ", " LO limits    x ", "x >= 9; 1/10", null)]
    [InlineData(Mps, " UP limits    x ", " FX limits    x ", "x >= 9; x <= 9;", null)]
    [InlineData(Mps, " MI limits    y", " BV limits    y", "y >= 0; y <= 1;*integer x y", null)]
    [InlineData(Mps, " MI limits    y", " LI limits    y -3", "y >= -3;*integer x y", null)]
    [InlineData(Mps, "x                    9", "x 1e20", "x >= 0; 1/10", null)]
    [InlineData(Mps, "mix                 -2", "mix 2", "x + 3 y >= 6; x + 3 y <= 8", null)]
    [InlineData(Mps, "mix                 -2", "room 3", "1/10 x >= 1; 1/10 x <= 4; x + 3 y = 6", null)]
    [InlineData(Mps, " x         ", " x 1       ", "5/2 x 1 - y", null)]
    [InlineData(Mps, " rhs  ", " *RHS*", "1/10 x <= 4", null)]
    [InlineData(Mps, "    y         gain", "  * now the other one\n    y gain", "5/2 x - y", null)]
    [InlineData(Mps, "x                    9", "x -9", "x >= 0; x <= -9", "line 21*negative upper bound")]
    [InlineData(Mps, "x                    9", "x 1\n LO limits x 0", "x >= 0; x <= 1", "line 22*HiGHS*SCIP drops")]
    [InlineData(Mps, "OBJSENSE\n    MAX", "OBJSENSE MAXIMIZE", "max", "line 3*SCIP*HiGHS minimizes")]
    [InlineData(Mps, "ROWS\n", "OBJNAME gain\nROWS\n N other\n", "max 5/2 x", "line 7*OBJNAME*HiGHS")]
    [InlineData(Mps, " MI limits", " MI others", "y >= 0", "line 22*second set*HiGHS")]
    [InlineData(Mps, "2.5", "1D1", "10 x", "line 11*HiGHS*SCIP aborts")]
    [InlineData(Mps, "2.5", "1/3", "1/3 x", "line 11*fraction*HiGHS")]
    [InlineData(Lp, "1e-1 x <=", "1e-1 x + 1 <=", "1/10 x <= 3", "line 5*constant*drop")]
    [InlineData(Lp, "1e-1 x <=", "1e-1 x <", "1/10 x <= 4", "line 5*HiGHS refuses")]
    [InlineData(Lp, "- y", "- y + x", "7/2 x", "line 3*added up*HiGHS")]
    [InlineData(Lp, "y free", "y free\n y >= 2", "y >= 2", "line 10*free*SCIP")]
    [InlineData(Lp, "Generals", "Binaries", "x >= 0; x <= 1", "line 11*binary*HiGHS")]
    public void A_spelling_is_read_as_documented_and_with_a_warning_where_solvers_differ(
        string text,
        string old,
        string changed,
        string read,
        string? warning
    )
    {
        Model model = Read(text.Replace(old, changed));

        Text(model).Should().Match($"*{read}*");
        model.Warnings.DefaultIfEmpty("none").Should().ContainSingle().Which.Should().Match($"{warning ?? "none"}*");
    }

    [Theory]
    [InlineData(Mps, "x         mix ", "x         room", "line 12: the coefficient of x in room is given twice; SCIP adds*HiGHS")]
    [InlineData(Mps, " MI limits    y", " UP limits x 8", "line 22: the upper bound of x is given twice")]
    [InlineData(Mps, " E  mix", " E  room", "line 8: the row name*repeated")]
    [InlineData(Mps, "mix                  3", "nix 3", "line 14: there is no row \"nix\"")]
    [InlineData(Mps, "2.5", "2,5", "line 11*comma")]
    [InlineData(Mps, "ENDATA", "", "cut short")]
    [InlineData(Mps, "ENDATA", "QUADOBJ", "line 23*quadratic")]
    [InlineData(Mps, "ENDATA", "SOS", "line 23*SOS")]
    [InlineData(Mps, "ENDATA", "INDICATORS", "line 23*indicator")]
    [InlineData(Mps, " UP limits", " SC limits", "line 21*semi-continuous")]
    [InlineData(Lp, "- y", "+ [ x ^ 2 ] / 2", "line 3*quadratic")]
    [InlineData(Lp, "room:", "room: y = 1 ->", "line 5*indicator")]
    [InlineData(Lp, "Generals", "Semi-Continuous", "semi-continuous")]
    [InlineData(Lp, "Generals", "SOS", "SOS")]
    [InlineData(Lp, "Generals\n x", "SOS\n set: S1:: x:1 y:2", "line 11*SOS")]
    [InlineData(Mps, " MI limits    y", " MI limits z", "line 22: there is no column \"z\"")]
    [InlineData(Lp, "<= 4", "<= 4 + y", "line 5: only a number")]
    [InlineData(Lp, "2.5", "2,5", "line 3*comma")]
    [InlineData(Lp, "End", "", "cut short")]
    public void What_is_ambiguous_or_not_linear_is_refused_by_line_and_name(
        string text,
        string old,
        string changed,
        string message
    ) => text.Replace(old, changed).Invoking(Read).Should().Throw<BadInputException>().WithMessage($"*{message}*");

    private static Model Read(string text) => Model.Read(new(new MemoryStream(Encoding.UTF8.GetBytes(text)), new()), default);

    private static string Text(Model model)
    {
        (Problem problem, Objective objective) = (model.Problem, model.Problem.Layout!.Objective);
        return $"{(objective.Maximize ? "max" : "min")} {RowText.Of(objective.Direction, problem.Variables)} + {objective.Constant}; "
            + string.Concat(problem.Constraints.Select(row => $"{ProblemComparison.Text(row, problem)}; "))
            + $"integer {string.Join(' ', problem.Variables.Where((_, j) => problem.IsInteger[j]))}";
    }
}
