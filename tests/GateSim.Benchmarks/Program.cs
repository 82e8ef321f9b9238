using GateSim.Benchmarks;

var root = new RootCommand("Times GateSim beside its peers. Needs Linux and GNU time.")
{
    StageBenchmark.Command(),
    SimulatorBenchmark.Command(),
    DecoderTable.Command(),
    ProofBenchmark.Command(),
};
return root.Parse(args).Invoke();
