using GateSim.Fpga.Devices;

namespace GateSim.Cli.Options;

/// <summary>The option that chooses how fast a part is.</summary>
internal sealed class SpeedGradeOption : Option<string?>
{
    public SpeedGradeOption()
        : base(OptionName.SpeedGrade)
    {
        Description = "The part's speed grade: 1, 2 or 3 [default: 1, the slowest]";
        HelpName = "GRADE";
        CompletionSources.Add("1", "2", "3");
    }

    /// <summary>A grade may be written as it is on the package, with a dash before it.</summary>
    public Device Apply(Invocation call, Device device) =>
        device.AtSpeedGrade(
            call.Record(
                this,
                call.Peek(this) is { } grade ? Numbers.Parse<int>(Name, grade.TrimStart('-')) : device.SpeedGrade?.Grade ?? 1
            )
        );
}
