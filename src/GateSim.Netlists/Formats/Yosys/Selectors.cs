using System.Diagnostics.CodeAnalysis;
using System.Numerics;

namespace GateSim.Netlists.Formats.Yosys;

/// <summary>Yosys's multiplexers, case statements, shifts and part-selects. A choice that is undefined is left out.</summary>
internal static class Selectors
{
    /// <summary>A case statement on more bits than this is never made a table of all their values.</summary>
    private const int WidestCase = 12;

    /// <summary>
    /// A LUT takes four words of a numbered multiplexer, and three of one that has a select line for each. So numbering
    /// pays where about half of the numbers have a case.
    /// </summary>
    private const double DenseCase = 0.5;

    /// <summary>From so many bits on, a case of constants is a table.</summary>
    private const int NarrowestTable = 4;

    public static bool TryAdd(YosysCell cell)
    {
        switch (cell.Type)
        {
            case "$mux":
                AddNumbered(cell, cell["S"], [cell["A"], cell["B"]], cell["Y"]);
                return true;
            case "$bmux":
                AddNumbered(cell, cell["S"], [.. cell["A"].Chunk(cell["Y"].Length)], cell["Y"]);
                return true;
            case "$pmux":
                AddCase(cell);
                return true;
            case "$demux":
                cell.Drive(cell["Y"], ["A", "S"], () => [.. Enumerable.Range(0, 1 << cell["S"].Length).SelectMany(IfChosen)]);
                return true;
            case "$shl" or "$sshl" or "$shr" or "$sshr" or "$shift" or "$shiftx":
                cell.Drive(cell["Y"], ["A", "B"], () => cell.Wiring.DefinedUnless(() => SelectsOutside(cell), Shift(cell)));
                return true;
            default:
                return false;
        }

        IEnumerable<Signal> IfChosen(int word) =>
            cell.Signals("A").Select(bit => cell.Builder.And(bit, cell.Builder.IsValue(cell.Signals("S"), word)));
    }

    private static void AddNumbered(YosysCell cell, Wire[] select, Wire[][] words, Wire[] outputs)
    {
        if (select.Length == 1 && outputs.Length > 1)
        {
            Split();
            return;
        }

        Wire[][] filled = [.. words.Select(word => word.ToArray())];
        for (int bit = 0; bit < outputs.Length && !cell.Wiring.ShowsUnknowns; bit++)
        {
            Fill(filled, bit);
        }

        cell.Wiring.Add(
            cell.Place,
            [.. select, .. filled.SelectMany(word => word)],
            outputs,
            () => cell.Builder.Select(cell.Wiring[select], Array.ConvertAll(filled, word => cell.Wiring[word])),
            outputs.Length > 1 ? Split : null
        );

        void Split()
        {
            for (int bit = 0; bit < outputs.Length; bit++)
            {
                AddNumbered(cell, select, Array.ConvertAll(words, word => new[] { word[bit] }), [outputs[bit]]);
            }
        }
    }

    /// <summary>
    /// Where one half of the words is all undefined in a bit, it repeats the other, which takes their multiplexer away.
    /// </summary>
    private static void Fill(Span<Wire[]> words, int bit)
    {
        int half = words.Length / 2;
        if (half > 0)
        {
            Fill(words[..half], bit);
            Fill(words[half..], bit);
            for (int word = 0; word < words.Length; word++)
            {
                words[word][bit] = words[word][bit].IsUndefined ? words[word ^ half][bit] : words[word][bit];
            }
        }
    }

    private static void AddCase(YosysCell cell)
    {
        NetlistBuilder b = cell.Builder;
        Wiring wiring = cell.Wiring;
        Wire[] lines = cell["S"];
        Wire[][] cases = [.. cell["B"].Chunk(cell["Y"].Length)];
        CaseLabel[]?[] labels = [.. lines.Select(line => LabelsOf(cell.Owner, line))];
        if (!wiring.ShowsUnknowns && SubjectOf(labels) is { } subject && IsDense(subject.Length, [cell["A"], .. cases]))
        {
            Wire[][] words = [.. Enumerable.Repeat(cell["A"], 1 << subject.Length)];
            foreach ((CaseLabel[]? ofCase, Wire[] word) in labels.Zip(cases))
            {
                foreach (CaseLabel label in ofCase!)
                {
                    words[label.Value] = word;
                }
            }

            AddNumbered(cell, subject, words, cell["Y"]);
            return;
        }

        // At most one line is 1, or else the result is undefined. Cases with the same bit share a term.
        var overlap = new Lazy<Signal>(() => Overlap(b, wiring[lines]));
        foreach ((int bit, Wire output) in cell["Y"].Index())
        {
            Wire otherwise = cell["A"][bit];
            wiring.Add(cell.Place, [otherwise, .. lines, .. cases.Select(word => word[bit])], output, () =>
            {
                ILookup<Signal, Signal> linesOf = Enumerable
                    .Range(0, lines.Length)
                    .Where(line => !wiring.IsDontCare(cases[line][bit]))
                    .ToLookup(line => wiring[cases[line][bit]], line => wiring[lines[line]]);
                IGrouping<Signal, Signal>[] others = [.. linesOf.Where(choice => choice.Key != wiring[otherwise])];
                Signal chosen =
                    wiring.IsDontCare(otherwise) && linesOf.Count == 1
                        ? linesOf.First().Key
                        : b.Or([
                            b.And(wiring[otherwise], !b.Or([.. others.SelectMany(choice => choice)])),
                            .. others.Select(choice => b.And(choice.Key, b.Or([.. choice]))),
                        ]);
                return wiring.DefinedUnless(() => overlap.Value, [chosen])[0];
            });
        }
    }

    /// <summary>The word that every line of a case statement compares with constants, if there is one.</summary>
    private static Wire[]? SubjectOf(CaseLabel[]?[] labels)
    {
        Wire[]? subject = labels[0]?[0].Subject;
        return labels.All(ofCase => ofCase?.All(label => label.Subject.SequenceEqual(subject)) == true) ? subject : null;
    }

    /// <summary>Whether two or more lines are 1.</summary>
    private static Signal Overlap(NetlistBuilder b, Signal[] lines)
    {
        Signal one = Signal.False;
        Signal two = Signal.False;
        foreach (Signal line in lines)
        {
            two = b.Or(two, b.And(one, line));
            one = b.Or(one, line);
        }

        return two;
    }

    /// <summary>
    /// A few constants, as the outputs of a state machine are, share their decoded lines with the logic around them.
    /// </summary>
    private static bool IsDense(int subjectBits, Wire[][] words)
    {
        int counted =
            subjectBits >= NarrowestTable
                ? words.Length
                : words.Where(word => word.Any(bit => bit.Constant is null)).DistinctBy(word => string.Join(' ', word)).Count();
        return counted > DenseCase * (1 << subjectBits) || (counted == DenseCase * (1 << subjectBits) && counted > 2);
    }

    /// <summary>The values of a word for which a select line is 1, if it is made by comparing one with constants.</summary>
    private static CaseLabel[]? LabelsOf(ModuleInstance module, Wire line)
    {
        YosysCell? driver = module.Drivers.GetValueOrDefault(line);
        if (driver?.Type is "$reduce_or" or "$reduce_bool")
        {
            CaseLabel[]?[] terms =
            [
                .. driver["A"].Select(term => Compares(module.Drivers.GetValueOrDefault(term)) ? LabelsOf(module, term) : null),
            ];
            return terms is [] || terms.Contains(null) ? null : [.. terms.SelectMany(term => term!)];
        }

        if (!Compares(driver) || driver["A"].Length > WidestCase || driver["B"].Length > driver["A"].Length)
        {
            return null;
        }

        Wire[] label = Operators.Operand(driver, "B", driver["A"].Length);
        return label.All(bit => bit == Wire.Zero || bit == Wire.One)
            ? [new CaseLabel(driver["A"], label.Select((bit, place) => bit.Index << place).Sum())]
            : null;

        static bool Compares([NotNullWhen(true)] YosysCell? cell) => cell?.Type is "$eq" or "$logic_not";
    }

    /// <summary>Whether a part-select reaches beyond its word.</summary>
    private static Signal SelectsOutside(YosysCell cell)
    {
        const int IntegerBits = 32;
        int lastStart = cell["A"].Length - cell["Y"].Length;
        int bits = Math.Max(cell["B"].Length, IntegerBits) + 1;
        if (cell.Type != "$shiftx")
        {
            return Signal.False;
        }

        return lastStart < 0
            ? Signal.True
            : cell.Builder.LessThan(Word.Of(lastStart, bits), cell.Wiring[Operators.Operand(cell, "B", bits)]);
    }

    private static Signal[] Shift(YosysCell cell)
    {
        NetlistBuilder b = cell.Builder;
        int width = cell["Y"].Length;
        bool isLeft = cell.Type is "$shl" or "$sshl";
        bool isPartSelect = cell.Type == "$shiftx";
        Signal[] word = Word.Extend(
            cell.Signals("A"),
            isLeft ? width : Math.Max(width, cell["A"].Length),
            cell.Parameters.Flag("A_SIGNED") && !isPartSelect
        );
        Signal fill = cell.Type == "$sshr" && cell.Parameters.Flag("A_SIGNED") ? word[^1] : Signal.False;
        Signal[] amount = Word.Shortest([
            .. cell.Signals("B"),
            cell.Type is "$shift" or "$shiftx" && cell.Parameters.Flag("B_SIGNED") ? cell.Signals("B")[^1] : Signal.False,
        ]);
        int bits = Math.Min(amount.Length - 1, BitOperations.Log2((uint)Math.Max(1, word.Length - 1)) + 1);

        // Beyond its word a part-select is undefined, and a shift gives only what it fills with.
        Signal sign = isPartSelect && width == 1 ? Signal.False : amount[^1];
        Signal isBeyond = isPartSelect ? Signal.False : b.Or([.. amount[bits..^1].Select(bit => b.Xor(bit, sign))]);

        amount = amount[..bits];
        if (sign != Signal.False)
        {
            // A negative amount shifts the other way, which is a positive one on a word that starts further down.
            word = [.. new Signal[1 << bits], .. word];
            amount = [.. amount, !sign];
        }
        Signal[] shifted = isLeft
            ? [.. ShiftDown(b, [.. Enumerable.Reverse(word)], amount, width, fill).AsEnumerable().Reverse()]
            : ShiftDown(b, word, amount, width, fill);
        return Array.ConvertAll(shifted, bit => b.SharedMux(isBeyond, fill, bit));
    }

    /// <summary>A multiplexer where the places that can be chosen do not overlap, and otherwise a barrel shifter.</summary>
    private static Signal[] ShiftDown(NetlistBuilder b, Signal[] word, Signal[] amount, int width, Signal fill)
    {
        int stride = Array.FindIndex(amount, bit => bit != Signal.False);
        if (stride >= 0 && 1 << stride >= width)
        {
            return b.Select(
                amount.AsSpan(stride),
                [.. Enumerable.Range(0, 1 << (amount.Length - stride)).Select(place => From(place << stride, width))]
            );
        }

        for (int stage = amount.Length - 1; stage >= 0; stage--)
        {
            int needed = Math.Min(word.Length, width + (1 << stage) - 1);
            word = b.Select([amount[stage]], [From(0, needed), From(1 << stage, needed)]);
        }

        return From(0, width);

        Signal[] From(int first, int count) =>
            [.. Enumerable.Range(first, count).Select(bit => bit < word.Length ? word[bit] : fill)];
    }

    /// <summary>One value of the word that a case statement looks at.</summary>
    private sealed record CaseLabel(Wire[] Subject, int Value);
}
