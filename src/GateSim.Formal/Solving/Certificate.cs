namespace GateSim.Formal.Solving;

/// <summary>The queries that a verdict rests on, each a script with its answer and the first step that needed it.</summary>
internal sealed class Certificate
{
    public List<string> Scripts { get; } = [];

    /// <summary>What is being proved at the moment.</summary>
    public string Step { get; set; } = "";

    public void Add(Answer answer, string script, string? purpose = null) =>
        Scripts.Add(
            $"; {purpose ?? "A lemma"}, for {Step}.\n(set-logic QF_BV)\n(set-info :status "
                + $"{Spelling.Kebab(answer)})\n{script}(check-sat)\n"
        );
}
