namespace GateSim.Support;

/// <summary>
/// The command line's options that the libraries' messages and reports name. The command line declares its options with the
/// same constants, so advice cannot name an option that does not exist.
/// </summary>
internal static class OptionName
{
    public const string Alpha = "--alpha";
    public const string ChannelBits = "--channel-bits";
    public const string ChannelLimit = "--channel-limit";
    public const string ChannelWidth = "--channel-width";
    public const string Circulant = "--circulant";
    public const string Core = "--core";
    public const string Count = "--count";
    public const string Decoder = "--decoder";
    public const string Define = "--define";
    public const string Device = "--device";
    public const string EbN0 = "--ebn0";
    public const string Errors = "--errors";
    public const string Fill = "--fill";
    public const string Format = "--format";
    public const string HdlMemory = "--hdl-memory";
    public const string HdlTimeout = "--hdl-timeout";
    public const string Include = "--include";
    public const string IndexBase = "--index-base";
    public const string Json = "--json";
    public const string List = "--list";
    public const string LlrGain = "--llr-gain";
    public const string Map = "--map";
    public const string MapAnyway = "--map-anyway";
    public const string Match = "--match";
    public const string MaxIterations = "--max-iterations";
    public const string MessageBits = "--message-bits";
    public const string MinChannelWidth = "--min-channel-width";
    public const string Name = "--name";
    public const string NoMap = "--no-map";
    public const string NoSourceCheck = "--no-source-check";
    public const string Offset = "--offset";
    public const string Output = "--output";
    public const string Parallelism = "--parallelism";
    public const string Parameter = "--parameter";
    public const string PipelineSyndrome = "--pipeline-syndrome";
    public const string PosteriorBits = "--posterior-bits";
    public const string Precision = "--precision";
    public const string Probability = "--probability";
    public const string RandomShare = "--random-share";
    public const string RedundancyVersion = "--redundancy-version";
    public const string Rng = "--rng";
    public const string Scale = "--scale";
    public const string Schedule = "--schedule";
    public const string Seed = "--seed";
    public const string Seeds = "--seeds";
    public const string Shard = "--shard";
    public const string Siblings = "--siblings";
    public const string Slurm = "--slurm";
    public const string SpeedGrade = "--speed-grade";
    public const string StreamWidth = "--stream-width";
    public const string SwitchIteration = "--switch-iteration";
    public const string TargetFer = "--target-fer";
    public const string TargetMbps = "--target-mbps";
    public const string Testbed = "--testbed";
    public const string Threads = "--threads";
    public const string Timeout = "--timeout";
    public const string Top = "--top";
    public const string Trace = "--trace";
    public const string Transpose = "--transpose";
    public const string Variable = "--variable";
    public const string Verify = "--verify";
    public const string Ways = "--ways";
    public const string Weight = "--weight";
}
