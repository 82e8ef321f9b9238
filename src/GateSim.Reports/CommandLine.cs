using GateSim.Ldpc;

namespace GateSim.Reports;

/// <summary>The commands that a report suggests.</summary>
internal static class CommandLine
{
    /// <summary>A command on a code and its decoder, with every option of theirs that is not the default.</summary>
    public static string Of(string command, string code, JsonObject request, DecoderOptions decoder, params string[] more)
    {
        var standard = new DecoderOptions { Algorithm = decoder.Algorithm };
        (string Name, object? Value, object? Standard)[] options =
        [
            ("--circulant", request["circulant"], null),
            ("--format", request["format"], null),
            ("--index-base", request["index_base"], null),
            ("--variable", request["variable"], null),
            ("--decoder", decoder.Algorithm, null),
            ("--max-iterations", decoder.MaxIterations, standard.MaxIterations),
            ("--probability", decoder.EffectiveProbability, standard.EffectiveProbability),
            ("--switch-iteration", decoder.SwitchIteration, standard.SwitchIteration),
            ("--seed", decoder.Seed, standard.Seed),
        ];
        IEnumerable<string> given = options
            .Where(option => !Equals(option.Value, option.Standard))
            .SelectMany(option => new[] { option.Name, FormattableString.Invariant($"{option.Value}") });
        string[] transposed = (bool?)request["transpose"] == true ? ["--transpose"] : [];
        return Shell.Command(["gatesim", command, code, .. transposed, .. given, .. more]);
    }
}
