using System.Diagnostics;
using GateSim.Fpga;
using GateSim.Studies;
using Spectre.Console;

namespace GateSim.Cli.Output;

/// <summary>Progress bars, on a terminal only.</summary>
internal static class Bars
{
    /// <summary>A bar for each stage of an estimate, with the time left. A log gets that time alone, as a line now and then.</summary>
    public static T Show<T>(Terminal terminal, RunForecast forecast, Func<IProgress<StageProgress>?, T> work)
    {
        var clock = Stopwatch.StartNew();
        return terminal.ShowsProgress
            ? Show(terminal, Describe, work)
            : work(new ForecastLines(terminal.Error, forecast, () => clock.Elapsed));

        (int, string, double) Describe(StageProgress step) =>
            (
                (int)step.Stage,
                (step.Stage == Stage.NarrowChannels ? "Narrow" : $"{step.Stage}")
                    + (
                        forecast.SecondsLeft(step, clock.Elapsed) is { } left && step.Fraction < 1
                            ? $", about {Wording.Duration(left)} left in all"
                            : ""
                    ),
                step.Fraction
            );
    }

    /// <summary>One bar, with the study's figures so far and the time left.</summary>
    public static void Show(Terminal terminal, Report report, Action<IProgress<RunProgress>?> work) =>
        Show<RunProgress, bool>(
            terminal,
            step => (0, $"{report.Status(step)}, {TimeLeft(step)}", step.Fraction),
            progress =>
            {
                work(progress);
                return true;
            }
        );

    private static string TimeLeft(RunProgress step) =>
        step.SecondsLeft is { } left ? $"{Wording.Duration(left)} left" : "no end in sight";

    private static T Show<TStep, T>(
        Terminal terminal,
        Func<TStep, (int Bar, string Text, double Fraction)> describe,
        Func<IProgress<TStep>?, T> work
    )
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
            .Columns(new ProgressBarColumn { Width = 12 }, new TaskDescriptionColumn { Alignment = Justify.Left })
            .Start(context => work(new Display<TStep>(context, describe)));
    }

    private sealed class Display<TStep>(ProgressContext context, Func<TStep, (int Bar, string Text, double Fraction)> describe)
        : IProgress<TStep>
    {
        private readonly Dictionary<int, ProgressTask> bars = [];

        public void Report(TStep value)
        {
            (int key, string text, double fraction) = describe(value);
            if (!bars.TryGetValue(key, out ProgressTask? bar))
            {
                bars[key] = bar = context.AddTask(Markup.Escape(text), maxValue: 1);
            }

            bar.Description = Markup.Escape(text);
            bar.Value = fraction;
        }
    }
}
