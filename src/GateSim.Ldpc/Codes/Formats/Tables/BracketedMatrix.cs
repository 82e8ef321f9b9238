using System.Text;
using System.Text.RegularExpressions;

namespace GateSim.Ldpc.Codes.Formats.Tables;

/// <summary>
/// A matrix as MATLAB, NumPy, Python or C spell it. In one pair of brackets a semicolon or a new line ends a row. Rows that
/// have brackets of their own may run over several lines.
/// </summary>
internal static partial class BracketedMatrix
{
    public static bool IsIn(string text) => text.AsSpan().ContainsAny('[', '{') && Opening().IsMatch(Uncommented(text));

    /// <summary>The text of each row, and the line in which it starts.</summary>
    public static IEnumerable<(int Line, string Row)> Rows(MatrixSource source, string text)
    {
        text = Uncommented(text);
        int start = Opening().Match(text).Groups["bracket"].Index;
        int line = text.AsSpan(0, start).Count('\n') + 1;
        int depth = 0;
        int rowLine = line;
        int rowsInside = 0;
        bool isAssigned = false;
        var row = new StringBuilder();
        for (int position = start; position < text.Length; position++)
        {
            char next = text[position];
            if (depth > 0 && text.AsSpan(position).StartsWith("..."))
            {
                // MATLAB goes on in the next line after three dots. NumPy prints them for what it leaves out.
                position = text.IndexOf('\n', position);
                if (depth != 1 || rowsInside > 0 || position < 0)
                {
                    throw source.Fault(line, "entries are left out at '...'. Save the matrix with numpy.save or numpy.savetxt.");
                }

                line++;
                row.Append(' ');
                continue;
            }

            if (depth == 0 && ((next is '[' or '{' && (rowsInside > 0 || isAssigned)) || IsRowAt(text, position)))
            {
                throw source.Fault(line, "more follows the matrix's closing bracket. Keep one matrix in the file.");
            }

            bool endsRow = next is '[' or '{' or ']' or '}' or ';' || (next == '\n' && depth == 1);
            if (endsRow)
            {
                string entries = row.ToString().Trim(' ', '\t', ',');
                row.Clear();
                if (entries.Length > 0)
                {
                    rowsInside += depth > 1 ? 1 : 0;
                    yield return (rowLine, entries.Replace('\t', ' '));
                }
            }
            else if (depth > 0)
            {
                rowLine = row.Length == 0 ? line : rowLine;
                row.Append(next == '\n' ? ' ' : next);
            }

            depth += next is '[' or '{' ? 1 : 0;
            depth -= next is ']' or '}' ? 1 : 0;
            if (FlawAt(depth, next) is { } flaw)
            {
                throw source.Fault(line, flaw);
            }

            isAssigned |= depth == 0 && next == '=';
            line += next == '\n' ? 1 : 0;
        }

        if (depth > 0)
        {
            throw source.Fault(rowLine, "the file is cut off: it ends before the closing bracket.");
        }
    }

    private static string? FlawAt(int depth, char last) =>
        (depth, last) switch
        {
            (< 0, _) => "a bracket is closed that was not opened.",
            (> 2, _) => "the brackets are three deep, and a matrix has two dimensions.",
            (0, '\'') => $"the matrix is followed by the mark of a transpose. Remove the mark, and give {OptionName.Transpose}.",
            _ => null,
        };

    private static bool IsRowAt(string text, int position) =>
        text[position] == '\n' && text.AsSpan(position + 1).TrimStart(" \t") is [>= '0' and <= '9' or '-', ..];

    private static string Uncommented(string text) => Comment().Replace(text, "");

    [GeneratedRegex(@"(#|%|//).*")]
    private static partial Regex Comment();

    [GeneratedRegex(
        @"(^|[=(])[ \t]*(?<bracket>[\[{])[\s\[{.]*([-0-9]+[^\]]|NaN|nan|True|False)",
        RegexOptions.Multiline | RegexOptions.NonBacktracking
    )]
    private static partial Regex Opening();
}
