using GateSim.Fpga;
using Spectre.Console;

namespace GateSim.Cli.Output;

/// <summary>A progress bar for each stage of an estimate, on a terminal only.</summary>
internal sealed class StageBars(ProgressContext context) : IProgress<StageProgress>
{
    private readonly Dictionary<Stage, ProgressTask> bars = [];

    public static T Show<T>(Terminal terminal, Func<IProgress<StageProgress>?, T> work)
    {
        if (!terminal.ShowsProgress)
        {
            return work(null);
        }

        IAnsiConsole console = AnsiConsole.Create(
            new AnsiConsoleSettings
            {
                Out = new AnsiConsoleOutput(terminal.Error),
                Ansi = AnsiSupport.Yes,
                ColorSystem = Terminal.IsColorRefused ? ColorSystemSupport.NoColors : ColorSystemSupport.Detect,
                Interactive = InteractionSupport.Yes,
            }
        );
        return console
            .Progress()
            .AutoClear(true)
            .Columns(new TaskDescriptionColumn { Alignment = Justify.Left }, new ProgressBarColumn(), new PercentageColumn())
            .Start(context => work(new StageBars(context)));
    }

    public void Report(StageProgress value)
    {
        if (!bars.TryGetValue(value.Stage, out ProgressTask? bar))
        {
            bars[value.Stage] = bar = context.AddTask(
                value.Stage == Stage.NarrowChannels ? "Narrow" : $"{value.Stage}",
                maxValue: 1
            );
        }

        bar.Value = value.Fraction;
    }
}
