using GateSim.Cli.Options;

namespace GateSim.Cli.Commands;

/// <summary>Each script hands the line so far to the parser's own <c>[suggest]</c>, and falls back on file names.</summary>
internal sealed class CompletionsCommand(Syntax syntax)
    : ToolCommand(
        syntax,
        "completions",
        "Print the script that makes a shell complete commands and options.",
        "bash > ~/.gatesim.bash"
    )
{
    private const string Bash = """
        _gatesim() {
          local IFS=$'\n' line=${COMP_LINE:0:$COMP_POINT} word=${COMP_WORDS[COMP_CWORD]}
          line=${line#* }
          COMPREPLY=($(compgen -W "$(gatesim "[suggest:${#line}]" "$line" 2>/dev/null | grep -v '^[-/].$')" -- "$word"))
          [[ $word == -* || $line != *' '* ]] || COMPREPLY+=($(compgen -f -- "$word"))
        }
        complete -o filenames -F _gatesim gatesim

        """;

    private const string Fish = """
        function __gatesim_suggest
          set -l line (commandline -cp | string replace -r '^\S+\s+' '')
          gatesim "[suggest:"(string length -- "$line")"]" "$line" 2>/dev/null | string match -rv '^[-/].$'
        end
        complete -c gatesim -a '(__gatesim_suggest)'

        """;

    private static readonly Dictionary<string, string> Scripts = new()
    {
        ["bash"] = Bash,
        ["zsh"] = $"autoload -U +X bashcompinit && bashcompinit\n{Bash}",
        ["fish"] = Fish,
    };

    private readonly Argument<string> shell = syntax.Word("SHELL", "bash, zsh or fish", Scripts.Keys);

    protected override Outcome Execute(Invocation call)
    {
        string name = call.Read(shell);
        return Scripts.TryGetValue(name, out string? script)
            ? new Outcome(() => new JsonObject { ["script"] = script }, _ => call.Terminal.Out.Write(script))
            : throw new InputException($"there is no script for {Spelling.Quote(name)}. {Spelling.Advice(name, Scripts.Keys)}");
    }
}
