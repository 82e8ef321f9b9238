using System.Diagnostics;

namespace GateSim.Tests.Support;

/// <summary>What lies outside the test project. A test is skipped, never passed, where data or a program is missing.</summary>
internal static class Outside
{
    public const string Category = "External";

    /// <summary>The category of the tests that <c>tests/run</c> leaves to <c>tests/run --all</c>.</summary>
    public const string Slow = "Slow";

    public static string Repository { get; } = FindRepository(AppContext.BaseDirectory);

    /// <summary>The real circuits that a solver can prove equal to their mapping within seconds.</summary>
    public static string[] Circuits { get; } =
    [
        .. "alu4 apex4 clma des diffeq elliptic ex1010 s38417 seq tseng".Split(' ').Select(name => $"mcnc/{name}.blif"),
        .. "adder arbiter cavlc max priority".Split(' ').Select(name => $"epfl/{name}.aig"),
    ];

    public static string SlurmConfiguration => Environment.GetEnvironmentVariable("GATESIM_TEST_SLURM_CONF");

    public static void WaitUntil(Func<bool> condition, string what)
    {
        for (var clock = Stopwatch.StartNew(); !condition(); Thread.Sleep(50))
        {
            Assert.That(clock.Elapsed, Is.LessThan(TimeSpan.FromMinutes(3)), $"Still waiting for {what}.");
        }
    }

    public static string Data(string relativePath)
    {
        string folder = Environment.GetEnvironmentVariable("GATESIM_TEST_DATA");
        if (string.IsNullOrEmpty(folder))
        {
            Assert.Ignore("GATESIM_TEST_DATA is not set.");
        }

        return Path.GetFullPath(Path.Combine(Repository, folder, relativePath));
    }

    /// <summary>A small file in a form that users have.</summary>
    public static string Ordinary(string name) => Path.Join(Repository, "tests/GateSim.Tests/Ordinary", name);

    public static void RequireZ3()
    {
        try
        {
            new GateSim.Formal.Solving.Z3Solver(CancellationToken.None).Dispose();
        }
        catch (InputException missing)
        {
            Assert.Ignore(missing.Message);
        }
    }

    /// <summary>The path of a program.</summary>
    public static string Require(string program)
    {
        string path = Environment
            .GetEnvironmentVariable("PATH")
            .Split(Path.PathSeparator)
            .Select(place => Path.Combine(place, program))
            .FirstOrDefault(File.Exists);
        if (path is null)
        {
            Assert.Ignore($"{program} is not installed.");
        }

        return path;
    }

    /// <summary>Starts a program in a folder. Slurm's commands reach the tests' own cluster, and no other.</summary>
    public static Process Start(string folder, string program, params string[] arguments)
    {
        Require(program);
        return Process.Start(
            new ProcessStartInfo(program, arguments)
            {
                WorkingDirectory = folder,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
                Environment = { ["SLURM_CONF"] = SlurmConfiguration },
            }
        );
    }

    /// <summary>Runs a program in a folder, and returns what it printed. It must succeed.</summary>
    public static string Run(Scratch folder, string program, params string[] arguments)
    {
        using Process process = Start(folder.Folder, program, arguments);
        Task<string> errors = process.StandardError.ReadToEndAsync();
        Task<string> printed = process.StandardOutput.ReadToEndAsync();
        if (!process.WaitForExit(TimeSpan.FromMinutes(10)))
        {
            process.Kill(entireProcessTree: true);
            Assert.Fail($"{program} hangs.");
        }

        string output = printed.Result;
        Assert.That(process.ExitCode, Is.Zero, () => $"{program}: {errors.Result}{output[Math.Max(0, output.Length - 2000)..]}");
        return output;
    }

    private static string FindRepository(string folder) =>
        File.Exists(Path.Join(folder, "GateSim.sln")) ? folder : FindRepository(Path.GetDirectoryName(folder));
}
