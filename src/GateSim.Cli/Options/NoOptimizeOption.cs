namespace GateSim.Cli.Options;

internal sealed class NoOptimizeOption : Option<bool>
{
    public NoOptimizeOption()
        : base("--no-optimize") =>
        Description = "Map a file's logic and registers as they are written, without restructuring them";
}
