using GateSim.Ldpc.Cores;
using GateSim.Studies.Designs;

namespace GateSim.Reports.Cores;

/// <summary>
/// A folder that takes all files of a core: its HDL, its testbench, its constraints and its data sheet. It replaces only files that
/// it wrote itself and that have not changed since.
/// </summary>
public sealed class CoreFolder : IDisposable
{
    private readonly DecoderCore core;
    private readonly OwnedFolder folder;

    /// <summary>Makes the folder if need be, and checks that the core can go into it.</summary>
    /// <exception cref="InputException">The folder cannot be written, or a file of someone else's is in the way.</exception>
    public CoreFolder(string path, DecoderCore core)
    {
        this.core = core;
        folder = new(
            path,
            "core",
            $@"({string.Join('|', core.ModuleNames)})\.(v|vhd)|{core.Name}\.(xdc|pcf|sdc|html|f)",
            core.Name.ToLowerInvariant()
        );
    }

    /// <summary>Writes the core, in place of an earlier one of its name.</summary>
    /// <param name="language">The language of its HDL.</param>
    /// <param name="evaluation">Its estimate, for the constraints and the data sheet.</param>
    /// <param name="command">The command that makes it again, for each file's header.</param>
    /// <param name="threads">The most threads for measuring its error rates.</param>
    /// <param name="cancellation">Stops the work before any file is written.</param>
    /// <returns>The files' names. The HDL comes first, in an order in which it can be compiled.</returns>
    /// <exception cref="InputException">A file cannot be written, or one of someone else's has come into the way.</exception>
    public ImmutableArray<string> Write(
        CoreLanguage language,
        Evaluation evaluation,
        string? command = null,
        int? threads = null,
        CancellationToken cancellation = default
    )
    {
        OrderedDictionary<string, string> files = Wording.Invariantly(() =>
        {
            IReadOnlyList<(string Name, string Text)> sources = core.Sources(language, command, cancellation);
            (string Name, string Text)[] all =
            [
                .. sources,
                ($"{core.Name}.f", string.Concat(sources.SkipLast(1).Select(file => $"{file.Name}\n"))),
                Constraints.Of(core, evaluation),
                (
                    $"{core.Name}.html",
                    DataSheet.Of(core, evaluation, language, command, threads ?? Environment.ProcessorCount, cancellation)
                ),
            ];
            return new OrderedDictionary<string, string>(all.Select(file => KeyValuePair.Create(file.Name, file.Text)));
        });
        cancellation.ThrowIfCancellationRequested();
        folder.Write(files);
        return [.. files.Keys];
    }

    /// <summary>Removes the folder again if it was made for a core that never came.</summary>
    public void Dispose() => folder.Dispose();
}
