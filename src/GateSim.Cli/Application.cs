using System.CommandLine.Help;
using System.CommandLine.Parsing;
using GateSim.Cli.Commands;
using GateSim.Cli.Output;

namespace GateSim.Cli;

/// <summary>Picks the command, runs it, and turns every failure into one message and an exit code.</summary>
internal static class Application
{
    public static ExitCode Run(string[] arguments, Terminal terminal, CancellationToken cancellation = default)
    {
        var root = new RootCommand(
            "GateSim estimates the size and speed of a design on an FPGA in seconds, simulates it, "
                + "and proves it right. It also builds and measures decoders for low-density parity-check (LDPC) codes."
        )
        {
            new CodeCommand(new()),
            new DevicesCommand(new()),
            new BuildCommand(new()),
            new EstimateCommand(new()),
            new CompareCommand(new()),
            new SimulateCommand(new()),
            new DecodeCommand(new()),
            new VerifyCommand(new()),
            new EquivCommand(new()),
            new FerCommand(new()),
            new PatternsCommand(new()),
            new SweepCommand(new()),
            new MergeCommand(new()),
            new ResumeCommand(new()),
            new CompletionsCommand(new()),
        };
        ParseResult parsed = root.Parse(
            arguments is [] ? ["--help"] : arguments,
            new ParserConfiguration { ResponseFileTokenReplacer = null }
        );
        try
        {
            if (parsed.Action is HelpAction)
            {
                Help.Write(parsed.CommandResult.Command, new TerminalSummary(terminal));
                return ExitCode.Good;
            }

            if (parsed.Action is not (null or System.CommandLine.Invocation.ParseErrorAction))
            {
                return (ExitCode)parsed.Invoke(new InvocationConfiguration { Output = terminal.Out, Error = terminal.Error });
            }

            // An argument that takes many words would swallow a mistyped option.
            bool hasStray = parsed.CommandResult.Children.OfType<ArgumentResult>().Any(words => words.Tokens.Any(IsOptionLike));
            if (parsed.Errors.Count > 0 || hasStray || parsed.CommandResult.Command is not ToolCommand command)
            {
                throw new InputException(UsageFault(parsed));
            }

            return command.Run(parsed, terminal, cancellation);
        }
        catch (Exception thrown)
        {
            (ExitCode code, string message) = Explain(thrown);
            try
            {
                terminal.Error.WriteLine($"gatesim: {Wording.Printable(message)}");
            }
            catch (InputException)
            {
                // Standard error is on the full disk too, and only the exit code is left to tell.
            }

            return code;
        }
    }

    private static (ExitCode Code, string Message) Explain(Exception error) =>
        error switch
        {
            AggregateException or TypeInitializationException when error.InnerException is { } cause => Explain(cause),
            InputException or IOException or UnauthorizedAccessException => (ExitCode.BadInput, error.Message),
            OutOfMemoryException => (ExitCode.BadInput, MemoryLimit.Exhausted),
            OperationCanceledException => (ExitCode.Interrupted, "interrupted."),
            _ => (
                ExitCode.InternalError,
                $"internal error, please report it: {error.Message} ({error.GetType().Name} in {error.TargetSite?.Name})"
            ),
        };

    private static bool IsOptionLike(Token token) =>
        token.Type == TokenType.Argument && token.Value.StartsWith("--", StringComparison.Ordinal);

    /// <summary>The parser reports every consequence of a slip. This picks the slip, and offers the right spelling.</summary>
    private static string UsageFault(ParseResult parsed)
    {
        Command command = parsed.CommandResult.Command;
        if (parsed.Tokens.FirstOrDefault(IsOptionLike)?.Value.Split('=')[0] is { } option)
        {
            IEnumerable<string> known = command.Options.Where(known => known is not HelpOption).Select(known => known.Name);
            return $"there is no option {Spelling.Quote(option)}. {Spelling.Advice(option, known)}";
        }

        if (parsed.UnmatchedTokens is [var word, ..])
        {
            return command is RootCommand
                ? $"there is no command {Spelling.Quote(word)}. "
                    + $"{Spelling.Advice(word, command.Subcommands.Select(known => known.Name))}"
                : $"unexpected argument {Spelling.Quote(word)}. See 'gatesim {command.Name} --help'.";
        }

        return parsed.Errors[0].SymbolResult is ArgumentResult { Parent: CommandResult, Tokens: [] } missing
            ? $"{missing.Argument.Name} is missing. See 'gatesim {command.Name} --help'."
            : parsed.Errors[0].Message;
    }
}
