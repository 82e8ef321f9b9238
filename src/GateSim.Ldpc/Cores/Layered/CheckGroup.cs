using GateSim.Ldpc.Codes;

namespace GateSim.Ldpc.Cores.Layered;

/// <summary>
/// One cycle's read of the posteriors, and later its write. Variable v is word v / P of bank v mod P, and lane i is joined to
/// bank (i + rotation) mod P.
/// </summary>
/// <param name="Rotation">The bank of lane 0.</param>
/// <param name="Word">The address of that bank and those above it.</param>
/// <param name="NextWord">The address of the banks below it.</param>
/// <param name="Low">The first lane that takes part.</param>
/// <param name="High">The lane after the last.</param>
/// <param name="IsFirst">Whether its variables have not been read before in the iteration.</param>
internal readonly record struct Access(int Rotation, int Word, int NextWord, int Low, int High, bool IsFirst)
{
    public int VariableOf(int lane, int lanes) =>
        lane + Rotation < lanes ? (Word * lanes) + lane + Rotation : ((NextWord - 1) * lanes) + lane + Rotation;

    public IEnumerable<int> Variables(int lanes)
    {
        for (int lane = Low; lane < High; lane++)
        {
            yield return VariableOf(lane, lanes);
        }
    }
}

/// <summary>Consecutive checks that share no variable, so that updating them at once is the same as one after another.</summary>
/// <param name="FirstCheck">The check of lane 0.</param>
/// <param name="Accesses">The reads that fetch all their variables: for a quasi-cyclic code, one for each circulant.</param>
internal sealed record CheckGroup(int FirstCheck, Access[] Accesses)
{
    /// <summary>The code's checks in their order, as groups of at most so many. A group lies within one layer.</summary>
    public static CheckGroup[] Of(LdpcCode code, int lanes)
    {
        List<CheckGroup> groups = [];
        int[] lastCheck = [.. Enumerable.Repeat(-1, code.Length)];
        int circulant = Circulants.LargestSize(code);
        foreach ((int start, int size) in Layers(code))
        {
            int check = start;
            while (check < start + size)
            {
                int first = check;
                List<Edge> edges = [];
                while (check < Math.Min(first + lanes, start + size) && !Touches(code.VariablesOf(check), first))
                {
                    foreach (int variable in code.VariablesOf(check))
                    {
                        edges.Add(new(check - first, variable, lastCheck[variable] < 0));
                        lastCheck[variable] = check;
                    }

                    check++;
                }

                if (edges.Count > 0)
                {
                    groups.Add(new(first, [.. AccessesOf(edges, lanes, circulant > 1 ? circulant : code.Length)]));
                }
            }
        }

        return [.. groups];

        bool Touches(ReadOnlySpan<int> variables, int sinceCheck) =>
            variables.ToArray().Any(variable => lastCheck[variable] >= sinceCheck);
    }

    /// <summary>
    /// The runs of rows that can share their reads: the block rows. Rate matching leaves blocks incomplete, so without whole
    /// circulants a row belongs to the one before it if most of its ones lie one place to the right of that row's.
    /// </summary>
    public static IEnumerable<(int Start, int Size)> Layers(LdpcCode code)
    {
        int circulant = Circulants.LargestSize(code);
        int[] starts = [.. Enumerable.Range(0, code.CheckCount).Where(StartsLayer), code.CheckCount];
        return starts.Zip(starts.Skip(1), (start, end) => (start, end - start));

        bool StartsLayer(int check) =>
            circulant > 1
                ? check % circulant == 0
                : check == 0
                    || 2 * code.VariablesOf(check).ToArray().Count(variable => code.VariablesOf(check - 1).Contains(variable - 1))
                        <= code.VariablesOf(check).Length;
    }

    /// <summary>Neighbouring lanes that read one word of neighbouring banks make a run, which may wrap round the banks.</summary>
    private static List<Access> AccessesOf(List<Edge> edges, int lanes, int blockLength)
    {
        List<Access> accesses = [];
        int RotationOf(Edge edge) => (edge.Variable + lanes - edge.Lane) % lanes;
        foreach (var alike in edges.GroupBy(edge => (edge.Variable / blockLength, Rotation: RotationOf(edge), edge.IsFirst)))
        {
            List<Access> runs = [];
            foreach ((int lane, int variable, bool isFirst) in alike)
            {
                int word = variable / lanes;
                int open = runs.FindIndex(run => run.High == lane && (run.NextWord == word || variable % lanes == 0));
                if (open < 0)
                {
                    runs.Add(new(alike.Key.Rotation, word, word, lane, lane + 1, isFirst));
                }
                else
                {
                    runs[open] = runs[open] with { High = lane + 1, NextWord = word };
                }
            }

            accesses.AddRange(runs);
        }

        return accesses;
    }

    private readonly record struct Edge(int Lane, int Variable, bool IsFirst);
}
