using GateSim.Ldpc.Cores;
using GateSim.Studies.Designs;

namespace GateSim.Studies.Cores;

/// <summary>
/// A folder that takes the files of a core: its HDL, their list, its testbench and its constraints. It replaces only files that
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
        string names = $@"({string.Join('|', core.ModuleNames)})\.(v|vhd)|{core.Name}\.(xdc|pcf|sdc|html|f)";
        folder = new(path, "core", names, core.Name.ToLowerInvariant());
    }

    /// <summary>Writes the core, in place of an earlier one of its name.</summary>
    /// <param name="language">The language of its HDL.</param>
    /// <param name="evaluation">The core's estimate, which gives the constraints their part and their clock.</param>
    /// <param name="dataSheet">A page of HTML to put beside the core, if it is to have one.</param>
    /// <param name="command">The command that makes the core again, for each file's header.</param>
    /// <param name="cancellation">Stops the work before any file is written.</param>
    /// <returns>The files' names. The HDL comes first, in an order in which it can be compiled.</returns>
    /// <exception cref="InputException">A file cannot be written, or one of someone else's has come into the way.</exception>
    public ImmutableArray<string> Write(
        CoreLanguage language,
        Evaluation evaluation,
        string? dataSheet = null,
        string? command = null,
        CancellationToken cancellation = default
    )
    {
        using var culture = new InvariantCulture();
        OrderedDictionary<string, string> files = new(
            core.Sources(language, command, cancellation).Select(file => KeyValuePair.Create(file.Name, file.Text))
        );

        // The testbench comes last, and is no part of the list.
        files.Add($"{core.Name}.f", string.Concat(files.Keys.SkipLast(1).Select(name => $"{name}\n")));
        (string constraintsName, string constraints) = ConstraintsFile.Of(core, evaluation);
        files.Add(constraintsName, constraints);
        if (dataSheet is not null)
        {
            files.Add($"{core.Name}.html", dataSheet);
        }

        cancellation.ThrowIfCancellationRequested();
        folder.Write(files);
        return [.. files.Keys];
    }

    /// <summary>Removes the folder again if it was made for a core that never came.</summary>
    public void Dispose() => folder.Dispose();
}
