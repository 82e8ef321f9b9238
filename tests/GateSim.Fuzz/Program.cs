using GateSim.Tests.Support;
using SharpFuzz;

// With a parser's name alone this serves afl-fuzz. With files after it, it replays them and shows what each throws.
if (args is not [var name, .. var files] || !Parsers.Names.Contains(name))
{
    Console.Error.WriteLine($"Give one of {string.Join(", ", Parsers.Names)}.");
    return 2;
}

string folder = Directory.CreateTempSubdirectory("gatesim-fuzz-").FullName;
if (files is [])
{
    Fuzzer.OutOfProcess.Run(input =>
    {
        using var content = new MemoryStream();
        input.CopyTo(content);
        Parsers.Try(name, content.ToArray(), folder);
    });
}

foreach (string file in files)
{
    try
    {
        Parsers.Try(name, File.ReadAllBytes(file), folder);
    }
    catch (Exception error)
    {
        Console.WriteLine($"{file}: {error}");
    }
}

Directory.Delete(folder, recursive: true);
return 0;
