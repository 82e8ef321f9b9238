using System.Globalization;
using System.Net;
using System.Runtime.CompilerServices;
using System.Text;

namespace GateSim.Reports.Pages;

/// <summary>Markup, made from an interpolated string in which every value is escaped unless it is markup itself.</summary>
[InterpolatedStringHandler]
internal sealed class Html(int literalLength, int formattedCount)
{
    private readonly StringBuilder markup = new(literalLength + formattedCount);

    public static Html Empty => new(0, 0);

    /// <summary>Takes a text as markup. It must not come from a user unescaped.</summary>
    public static Html Trusted(string markup)
    {
        Html html = Empty;
        html.AppendLiteral(markup);
        return html;
    }

    public void AppendLiteral(string literal) => markup.Append(literal);

    public void AppendFormatted(string? text) => markup.Append(WebUtility.HtmlEncode(Wording.Printable(text ?? "")));

    public void AppendFormatted(Html html) => markup.Append(html.markup);

    public void AppendFormatted(IEnumerable<Html> parts) => markup.AppendJoin("", parts);

    public void AppendFormatted(double number, string? format = null) =>
        markup.Append(number.ToString(format, CultureInfo.InvariantCulture));

    public override string ToString() => markup.ToString();
}
