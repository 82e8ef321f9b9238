using System.Text;

namespace GateSim.Cli.Output;

/// <summary>Where a command prints.</summary>
/// <param name="Out">Gets the result, and nothing else.</param>
/// <param name="Error">Gets messages and progress.</param>
/// <param name="ShowsProgress">Whether a person is watching <paramref name="Error"/>.</param>
/// <param name="HasColor">Whether the result may be coloured.</param>
internal sealed record Terminal(TextWriter Out, TextWriter Error, bool ShowsProgress = false, bool HasColor = false)
{
    public static bool IsColorRefused => Environment.GetEnvironmentVariable("NO_COLOR") is { Length: > 0 };

    public static Terminal ForConsole()
    {
        bool isCapable = Environment.GetEnvironmentVariable("TERM") != "dumb";
        Console.SetOut(Guarded(Console.OpenStandardOutput(), "standard output"));
        Console.SetError(Guarded(Console.OpenStandardError(), "standard error"));
        return new Terminal(
            Console.Out,
            Console.Error,
            isCapable && !Console.IsErrorRedirected,
            isCapable && !Console.IsOutputRedirected && !IsColorRefused
        );

        static StreamWriter Guarded(Stream stream, string name)
        {
            Encoding encoding = Console.OutputEncoding is UTF8Encoding ? new UTF8Encoding(false) : Console.OutputEncoding;
            return new(new GuardedStream(stream, name), encoding) { AutoFlush = true };
        }
    }
}
