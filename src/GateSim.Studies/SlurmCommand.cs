using System.Diagnostics;

namespace GateSim.Studies;

/// <summary>Starts sbatch and scancel. Unlike an <see cref="OutsideProgram"/>, they get a script as input and have no time limit.</summary>
internal static class SlurmCommand
{
    public static string? Find(string program) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries)
            .Select(place => Path.GetFullPath(Path.Join(place, program)))
            .FirstOrDefault(File.Exists);

    public static (int Exit, string Output, string Error) Execute(string program, string folder, string input, string[] arguments)
    {
        Process process;
        try
        {
            process = Process.Start(
                new ProcessStartInfo(program, arguments)
                {
                    WorkingDirectory = folder,
                    RedirectStandardInput = true,
                    RedirectStandardOutput = true,
                    RedirectStandardError = true,
                }
            )!;
        }
        catch (System.ComponentModel.Win32Exception error)
        {
            throw new InputException(program, null, $"cannot be run: {error.Message}");
        }

        using (process)
        {
            Task<string> output = process.StandardOutput.ReadToEndAsync();
            Task<string> errors = process.StandardError.ReadToEndAsync();
            try
            {
                process.StandardInput.Write(input);
                process.StandardInput.Close();
            }
            catch (IOException)
            {
                // It has refused its arguments without reading the script, and says why.
            }

            process.WaitForExit();
            return (process.ExitCode, output.Result, errors.Result);
        }
    }
}
