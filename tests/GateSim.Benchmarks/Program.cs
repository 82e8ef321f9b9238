using GateSim.Benchmarks;
using GateSim.Benchmarks.Dissertation;
using GateSim.Benchmarks.Estimates;

var root = new RootCommand("Times GateSim beside its peers. Needs Linux and GNU time.")
{
    EstimateBenchmark.Command(),
    SimulatorBenchmark.Command(),
    ProofBenchmark.Command(),
    MappingBenchmark.Command(),
    ErrorRateBenchmark.Command(),
    ReaderBenchmark.Command(),
    HdlBenchmark.Command(),
    DissertationIndex.Command(),
};
return root.Parse(args).Invoke();
