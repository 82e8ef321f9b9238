namespace GateSim.Ldpc.Rules;

/// <summary>
/// A decoder of one's own, stated once as what its nodes do. Its <see cref="Algorithm"/> then goes wherever a built-in one does:
/// error rates, pattern searches, checkpoints, hardware, estimates and proofs.
/// </summary>
/// <remarks>
/// An iteration floods: every check replies, and then every variable updates. Each method is called once for each degree, with
/// values that stand for any input, so it must depend on nothing that changes.
/// </remarks>
public abstract class DecoderRules
{
    private readonly Lazy<DecoderAlgorithm> algorithm;

    /// <summary>Names the decoder.</summary>
    /// <param name="name">The short name in results and in its netlist: a letter, and then letters, digits, - and _.</param>
    /// <param name="title">The name for people.</param>
    protected DecoderRules(string name, string title) => algorithm = new(() => DecoderAlgorithm.Of(name, title, this));

    /// <summary>The value for <see cref="DecoderOptions.Algorithm"/>.</summary>
    /// <exception cref="InputException">The name or a property is out of range.</exception>
    public DecoderAlgorithm Algorithm => algorithm.Value;

    /// <summary>The values of a message in either direction, among them 0. What a rule gives beyond them saturates.</summary>
    public virtual (int Least, int Most) MessageRange => (0, 1);

    /// <summary>The values that a variable remembers from one iteration to the next, among them 0.</summary>
    public virtual (int Least, int Most) StateRange => (0, 0);

    /// <summary>With 1 a variable receives a bit, and with more a log-likelihood ratio that is positive for 0.</summary>
    public virtual int ChannelBits => 1;

    /// <summary>The chance that <see cref="VariableNode.RandomBit"/> is 1, unless the options set it. Null has none.</summary>
    public virtual double? DefaultProbability => null;

    /// <summary>The iterations after which a frame is given up, unless the options say otherwise.</summary>
    public virtual int DefaultMaxIterations => 100;

    /// <summary>What a variable sends before the first iteration.</summary>
    public virtual Value FirstMessage(Value received) => received;

    /// <summary>A check's reply on each of its edges.</summary>
    public abstract IReadOnlyList<Value> Check(IReadOnlyList<Value> messages);

    /// <summary>A variable's decision, and its message on each of its edges.</summary>
    public abstract VariableUpdate Variable(VariableNode node);

    /// <summary>For bit flipping, the number whose largest in the frame is <see cref="VariableNode.LargestEnergy"/>.</summary>
    public virtual Value Energy(VariableNode node) => 0;

    /// <summary>The check node as it is built, if that is not as its rule reads. A proof holds it against the rule.</summary>
    public virtual IReadOnlyList<Value> CheckHardware(IReadOnlyList<Value> messages) => Check(messages);

    /// <summary>The variable node as it is built, if that is not as its rule reads.</summary>
    public virtual VariableUpdate VariableHardware(VariableNode node) => Variable(node);
}
