using GateSim.Netlists.Formats.Elaboration.Checking;
using GateSim.Netlists.Formats.Elaboration.Verilog;
using GateSim.Netlists.Formats.Elaboration.Vhdl;

namespace GateSim.Netlists.Formats.Elaboration;

/// <summary>A design read from HDL, with what it takes to check that reading. Its files last until it is disposed.</summary>
/// <param name="Workspace">Holds those files.</param>
/// <param name="Path">Its first source file.</param>
/// <param name="Netlist">What was read.</param>
/// <param name="Elaborator">Can read it again without optimisation.</param>
/// <param name="Bench">Runs the source in a simulator.</param>
internal sealed record HdlDesign(Workspace Workspace, string Path, Netlist Netlist, YosysElaborator Elaborator, SourceBench Bench)
    : IDisposable
{
    /// <exception cref="InputException">A file is faulty, the top module is not clear, or a program is not installed.</exception>
    public static HdlDesign Read(IReadOnlyList<string> paths, HdlOptions options, CancellationToken cancellation)
    {
        string[] distinct = [.. paths.DistinctBy(System.IO.Path.GetFullPath)];
        var workspace = new Workspace();
        try
        {
            return NetlistFile.IsVhdl(paths[0])
                ? new VhdlElaborator(workspace, distinct, options, cancellation).Read()
                : new VerilogElaborator(workspace, distinct, options, cancellation).Read();
        }
        catch
        {
            workspace.Dispose();
            throw;
        }
    }

    public void Dispose() => Workspace.Dispose();
}
