using System.Text.Json.Nodes;
using GateSim.Cli;
using GateSim.Cli.Output;

namespace GateSim.Tests.Support;

/// <summary>One run of the command line.</summary>
internal sealed record Tool(int Exit, string Out, string Error)
{
    public JsonObject Json => JsonNode.Parse(Out).AsObject();

    /// <summary>Runs a command whose words are split at blanks, followed by arguments that may hold any.</summary>
    public static Tool Run(string command, params string[] more)
    {
        using StringWriter output = new() { NewLine = "\n" },
            error = new() { NewLine = "\n" };
        ExitCode exit = Application.Run([.. command.Split(' '), .. more], new Terminal(output, error));
        return new Tool((int)exit, output.ToString(), error.ToString());
    }

    public T Get<T>(string key) => Json[key].GetValue<T>();

    public void AssertRefused(string cause) =>
        Assert.Multiple(() =>
        {
            Assert.That(Exit, Is.EqualTo(2));
            Assert.That(Out, Is.Empty);
            Assert.That(Error, Does.Contain(cause));
            Assert.That(Error.TrimEnd(), Does.Not.Contain("\n"));
        });
}
