using System.Diagnostics;
using GateSim.Fpga;
using GateSim.Fpga.Devices;
using GateSim.Studies;
using GateSim.Studies.Designs;
using Spectre.Console;

namespace GateSim.Cli.Output;

/// <summary>Progress bars, on a terminal only.</summary>
internal static class Bars
{
    /// <summary>Shows a bar for each stage of an estimate, with the time left. A log gets only that time, now and then.</summary>
    public static Evaluation Evaluate(Invocation call, Device device, EvaluationOptions options, Func<Evaluator, Evaluation> work)
    {
        var forecast = new RunForecast(options.Flow.FindMinChannelWidth);
        var clock = Stopwatch.StartNew();
        return call.Terminal.ShowsProgress
            ? WithBars()
            : Run(new ForecastLines(call.Terminal.Error, forecast, () => clock.Elapsed));

        // A method of its own, so that a run without a terminal never loads the library that draws.
        Evaluation WithBars() => On(call.Terminal).Start(context => Run(new Display<StageProgress>(context, Describe)));

        Evaluation Run(IProgress<StageProgress> progress) => work(new Evaluator(device, options, progress, call.Cancellation));

        (int, string, double) Describe(StageProgress step)
        {
            string stage = step.Stage == Stage.NarrowChannels ? "Narrow" : $"{step.Stage}";
            string wait =
                forecast.SecondsLeft(step, clock.Elapsed) is { } left && step.Fraction < 1
                    ? $", about {Wording.Duration(left)} left in all"
                    : "";
            return ((int)step.Stage, stage + wait, step.Fraction);
        }
    }

    /// <summary>Shows one bar, with the study's figures so far and the time left.</summary>
    public static void Show(Terminal terminal, Report report, Action<IProgress<RunProgress>?> work)
    {
        if (terminal.ShowsProgress)
        {
            On(terminal).Start(context => work(new Display<RunProgress>(context, Describe)));
        }
        else
        {
            work(null);
        }

        (int, string, double) Describe(RunProgress step)
        {
            string wait = step.SecondsLeft is { } left ? $"{Wording.Duration(left)} left" : "no end in sight";
            return (0, $"{report.Status(step)}, {wait}", step.Fraction);
        }
    }

    private static Progress On(Terminal terminal)
    {
        var settings = new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(terminal.Error),
            Ansi = AnsiSupport.Yes,
            ColorSystem = Terminal.IsColorRefused ? ColorSystemSupport.NoColors : ColorSystemSupport.Detect,
            Interactive = InteractionSupport.Yes,
        };
        return new Progress(AnsiConsole.Create(settings))
            .AutoClear(true)
            .Columns(new ProgressBarColumn { Width = 12 }, new TaskDescriptionColumn { Alignment = Justify.Left });
    }

    private sealed class Display<TStep>(ProgressContext context, Func<TStep, (int Bar, string Text, double Fraction)> describe)
        : IProgress<TStep>
    {
        private readonly Dictionary<int, ProgressTask> bars = [];

        public void Report(TStep value)
        {
            (int key, string text, double fraction) = describe(value);
            ProgressTask bar = bars.GetValueOrDefault(key) ?? context.AddTask(Markup.Escape(text), maxValue: 1);
            bars[key] = bar;
            bar.Description = Markup.Escape(text);
            bar.Value = fraction;
        }
    }
}
