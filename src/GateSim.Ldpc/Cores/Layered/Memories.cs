using GateSim.Netlists.Rtl;

namespace GateSim.Ldpc.Cores.Layered;

/// <summary>Where the layered core keeps its posteriors, its checks' last replies and its waiting messages.</summary>
internal static class Memories
{
    public static Module Posteriors(LayeredPlan plan)
    {
        Pipeline at = plan.Pipeline;
        Ram bank = plan.Bank;
        int lanes = plan.Lanes;
        var m = new Module(
            "posteriors",
            "The posterior of each variable, with the decision that the last iteration left. "
                + $"Variable v is word v / {lanes} of bank v mod {lanes}."
        );
        Expr address = Addresses("read", Pipeline.Address - 1);
        Expr writeAddress = Addresses("write", at.Write - 1);
        Net writes = m.Register("writing", m.Input("writes", meaning: $"Stage {at.Write - 1}."));
        Net updated = m.Input("updated", lanes * Lane.WordBits(plan), $"Stage {at.Write}: a word for each bank.");
        Expr[] words = [.. updated.Lanes(Lane.WordBits(plan))];
        Ram joint = bank with { Width = lanes * bank.Width };
        Submodule banks =
            plan.OwnAddressBits > 0 || plan.HasIdleLanes
                ? m.Place("banks", bank.Build("bank", "The posteriors of one bank."), lanes)
                : m.Place("banks", joint.Build("bank", "The posteriors of all banks, which always share their address."));
        banks.Connect(
            ("write_enable", plan.HasIdleLanes ? Expr.Bus(words.Select(word => word.Sign)) & writes.Repeated(lanes) : writes),
            ("write_address", writeAddress),
            ("write_data", plan.HasIdleLanes ? Expr.Bus(words.Select(word => word[..^1])) : updated),
            ("address", address)
        );
        m.Output("stored", banks["data"], $"Stage {at.Data}.");
        return m;

        Expr Addresses(string port, int stage)
        {
            Net word = m.Input($"{port}_word", bank.AddressBits, $"Stage {stage}.");
            int own = plan.OwnAddressBits;
            if (own == 0)
            {
                return m.Register($"{port}_address", word);
            }

            Net next = m.Input($"{port}_next_word", own);
            Net isBelow = m.Name($"{port}_is_below", m.Input($"{port}_rotation", Shifter.RotationBits(lanes)).LowOnes(lanes));
            Net chosen = m.Name($"{port}_choice", Expr.Bus(isBelow.Bits().Select(bit => bit.Repeated(own))));
            Net low = m.Register($"{port}_low", (chosen & Copies(next)) | (~chosen & Copies(word[..own])));
            Net? high = own < word.Width ? m.Register($"{port}_high", word[own..]) : null;
            return high is null ? low : Expr.Bus(low.Lanes(own).Select(bits => Expr.Join(high, bits)));
        }

        Expr Copies(Expr word) => word.Repeated(lanes);
    }

    /// <summary>The check messages in their compressed form: a summary for each check, and a sign for each edge.</summary>
    public static Module History(LayeredPlan plan, ArithmeticUnits units)
    {
        var m = new Module(
            "history",
            "What the checks replied in the last iteration: a summary for each check and a sign for each edge. "
                + "Both are written and read in the order of the program."
        );
        Pipeline at = plan.Pipeline;
        Net idle = m.Input("idle");
        DelayLine Flag(string name) => new(m, name, m.Input(name, meaning: "Stage 0."), reset: idle);
        DelayLine valid = Flag("valid");
        DelayLine ends = Flag("ends");
        DelayLine closes = Flag("closes");
        int groups = plan.Groups.Max(ofCode => ofCode.Length);
        int reads = plan.Programs.Max(steps => steps.Count(step => step is not null));
        Keep("summaries", groups, units.SummaryBits, ends, at.Held, "The summaries of a group of checks in each word.");
        Keep("signs", reads, 1, valid, at.Message, "The signs of one step's messages in each word.");
        return m;

        void Keep(string name, int words, int width, DelayLine advances, int writeStage, string purpose)
        {
            var ram = new Ram(words, plan.Lanes * width);
            Net data = m.Input($"new_{name}", ram.Width, $"Stage {writeStage}.");
            Net Address(string port, int stage) =>
                m.Counter($"{name}_{port}", ram.AddressBits, advances[stage], idle | closes[stage]);
            m.Remark(purpose);
            Net read = Address("read", at.Posterior - 1 - ram.Latency);
            Net written = Address("written", writeStage);
            Submodule memory = m.Place(name, ram.Build(name, purpose))
                .Connect(
                    ("write_enable", advances[writeStage]),
                    ("write_address", written),
                    ("write_data", data),
                    ("address", read)
                );
            m.Output($"old_{name}", memory["data"], $"Stage {at.Posterior - 1}.");
        }
    }

    /// <param name="plan">The core.</param>
    /// <param name="entryBits">The bits of all lanes' words, and of what says where they belong.</param>
    public static Module Queue(LayeredPlan plan, int entryBits)
    {
        var m = new Module(
            "queue",
            "Holds a group's messages until its summaries are whole. "
                + "They come in the order of the reads, and leave in that of the writes."
        );
        Pipeline at = plan.Pipeline;
        var ram = new Ram(plan.QueueWords, entryBits);
        Net idle = m.Input("idle");
        Net valid = m.Input("valid", meaning: $"Stage {at.Posterior}.");
        Net ends = m.Input("ends", meaning: $"Stage {at.Posterior}.");
        Net slot = m.Input("slot", plan.PositionBits, $"Stage {at.Posterior}: the entry's turn among its group's.");
        Net entry = m.Input("entry", entryBits, $"Stage {at.Message}.");
        Net tail = m.Counter("tail", ram.AddressBits, valid, idle);
        Net start = m.Register("group_start", tail + 1, ends, idle);
        Net place = m.Register("place", start + slot.Resized(ram.AddressBits));
        Net writes = m.Register("writes", valid);

        m.Remark("A group is let out once its last message is in its summary.");
        Net head = m.Register("head", ram.AddressBits);
        Net drains = m.Name("drains", ~head.Is(new DelayLine(m, "whole", start, at.Message, idle)[at.Held - ram.Latency]));
        m.Drive(head, head + 1, drains, idle);
        Submodule entries = m.Place("entries", ram.Build("entries", "The queue's ring."))
            .Connect(("write_enable", writes), ("write_address", place), ("write_data", entry), ("address", head));
        m.Output(
            "leaves",
            new DelayLine(m, "drained", drains, at.Held - ram.Latency, idle)[at.Held],
            $"Stage {at.Held}: an entry leaves."
        );
        m.Output("leaving", entries["data"], $"Stage {at.Held}.");
        return m;
    }
}
