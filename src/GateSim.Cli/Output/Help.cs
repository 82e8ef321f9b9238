using System.CommandLine.Completions;
using System.CommandLine.Help;
using GateSim.Cli.Commands;
using GateSim.Cli.Options;

namespace GateSim.Cli.Output;

/// <summary>Prints what a command does and takes, with its options by topic and its terms spelled out.</summary>
internal static class Help
{
    /// <summary>An option with more choices names them in its description, or leaves them to completion.</summary>
    private const int LongestChoices = 20;

    public static void Write(Command command, TerminalSummary summary)
    {
        summary.Lines(command.Description!.Split('\n'));
        string[] words = command is ToolCommand ? [command.Name, .. command.Arguments.Select(UsageOf)] : ["<COMMAND>"];
        summary.Literal("Usage:", $"gatesim {string.Join(' ', words)} [options]");
        summary.Literal("Example:", (command as ToolCommand)?.Example ?? "gatesim estimate tanner-155 --report report");
        if (command.Arguments.Count > 0)
        {
            summary.Section("Arguments:", command.Arguments.Select(argument => (argument.Name, argument.Description)));
        }

        var topics = command.Options.GroupBy(option => (command as ToolCommand)?.TopicOf(option) ?? Syntax.OwnTopic);
        foreach (var topic in topics.OrderBy(topic => (topic.Key != Syntax.OwnTopic, topic.Key == ToolCommand.CommonTopic)))
        {
            summary.Section(topic.Key, topic.Select(option => (LabelOf(option), (string?)DescriptionOf(option))));
        }

        if (command.Subcommands.Count > 0)
        {
            summary.Section("Commands:", command.Subcommands.Select(inner => (inner.Name, inner.Description?.Split('\n')[0])));
        }
    }

    private static string UsageOf(Argument argument)
    {
        string word = $"<{argument.Name}>{(argument.Arity.MaximumNumberOfValues > 1 ? "..." : "")}";
        return argument.Arity.MinimumNumberOfValues == 0 ? $"[{word}]" : word;
    }

    private static string LabelOf(Option option)
    {
        string names = string.Join(", ", option.Aliases.Where(alias => alias is ['-', _]).Append(option.Name));
        bool isFlag = option.Arity.MinimumNumberOfValues == 0 && option.HelpName is null;
        return isFlag ? names : $"{names} <{option.HelpName ?? ChoicesOf(option)}>";
    }

    private static string ChoicesOf(Option option)
    {
        string choices = string.Join('|', option.GetCompletions(CompletionContext.Empty).Select(choice => choice.Label));
        return choices.Length is > 0 and <= LongestChoices ? choices : "NAME";
    }

    private static string DescriptionOf(Option option) =>
        option is HelpOption
            ? "Show this help. After a command, it shows that command's options"
            : $"{option.Description}{(option.Required ? " [required]" : "")}";
}
