using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using GateSim.Cli;
using GateSim.Cli.Output;

namespace GateSim.Tests.Support;

/// <summary>One run of the command line.</summary>
internal sealed partial record Tool(int Exit, string Out, string Error)
{
    public JsonObject Json => JsonNode.Parse(Out).AsObject();

    /// <summary>The result without the keys that may differ between runs.</summary>
    public JsonObject Repeatable => WithoutTimes(Json);

    /// <summary>The summary with one blank between its words, wherever its lines and columns were broken.</summary>
    public string Words => string.Join(' ', Out.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries));

    public string Warnings => Text("warnings");

    /// <summary>The built program, for tests that need a process of their own.</summary>
    public static string Program { get; } =
        Path.Join(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "gatesim.exe" : "gatesim");

    public static JsonObject WithoutTimes(JsonNode json) =>
        JsonNode.Parse(Timed().Replace(json.ToJsonString(), "\":0")).AsObject();

    /// <summary>Runs a command whose words are split at blanks, followed by arguments that may hold any.</summary>
    public static Tool Run(string command, params string[] more) => Run(command, more, CancellationToken.None);

    /// <summary>The same with Ctrl-C already pressed.</summary>
    public static Tool RunInterrupted(string command, params string[] more) =>
        Run(command, more, new CancellationToken(canceled: true));

    private static Tool Run(string command, string[] more, CancellationToken interrupt)
    {
        using StringWriter output = new() { NewLine = "\n" };
        using StringWriter error = new() { NewLine = "\n" };
        ExitCode exit = Application.Run([.. command.Split(' '), .. more], new Terminal(output, error), interrupt);
        return new Tool((int)exit, output.ToString(), error.ToString());
    }

    public T Get<T>(string key) => Json[key].GetValue<T>();

    /// <summary>A key's sentence, or its sentences as lines.</summary>
    public string Text(string key) =>
        Json[key] is JsonArray lines ? string.Join('\n', lines.GetValues<string>()) : (string)Json[key];

    public void AssertRefused(string cause) =>
        Assert.Multiple(() =>
        {
            Assert.That(Exit, Is.EqualTo(2));
            Assert.That(Out, Is.Empty);
            Assert.That(Error, Does.Contain(cause));
            Assert.That(Error.TrimEnd(), Does.Not.Contain("\n"));
        });

    [GeneratedRegex("(?<=seconds|per_second)\":[^,}]+")]
    private static partial Regex Timed();
}
