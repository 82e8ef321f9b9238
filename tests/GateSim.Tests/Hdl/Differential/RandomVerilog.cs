namespace GateSim.Tests.Hdl.Differential;

/// <summary>Random Verilog-2005: wires, blocks, registers, memories, buses, functions and instances.</summary>
internal sealed partial class RandomVerilog(int seed) : RandomDesign(seed)
{
    private const string Inputs = "clk, clk2, rst, set, p, q, a, b, c, d, e";
    private const string InputPorts =
        "input clk, clk2, rst, set, p, q, input [7:0] a, input signed [7:0] b, input [3:0] c, "
        + "input signed [3:0] d, input [15:0] e";

    private readonly List<Variable> visible =
    [
        new("p", 1),
        new("q", 1),
        new("a", 8),
        new("b", 8),
        new("c", 4),
        new("d", 4),
        new("e", 16),
    ];

    private readonly List<string> shown = [];
    private string otherModules = "";

    public static string Top(int[] seeds) =>
        $"module top({InputPorts}, output [{OutputBits - 1}:0] {string.Join(", ", seeds.Select(seed => $"y{seed}"))});\n"
        + string.Concat(seeds.Select(seed => $"  d{seed} u{seed}({Inputs}, y{seed});\n"))
        + "endmodule\n";

    public string Write()
    {
        Action[] items =
        [
            AddWire,
            AddWire,
            AddBlock,
            AddBlock,
            AddRegister,
            AddRegister,
            AddMemory,
            AddBus,
            AddFunction,
            AddInstance,
            AddGates,
        ];
        for (int count = Between(1, 3); count > 0; count--)
        {
            Pick(items)();
        }

        string folded = string.Join(" ^ ", shown.Select((word, index) => $"({word} << {index * 7 % OutputBits})"));
        return $"{otherModules}module {Name}({InputPorts}, "
            + $"output [{OutputBits - 1}:0] y);\n{Declarations}{Body}  assign y = {folded};\nendmodule\n";
    }

    /// <summary>Declares a variable. Most are numbered down to 0, and some from elsewhere or upwards.</summary>
    private Variable Declare(string kind, int width, bool isInitialised = false)
    {
        var variable = new Variable(Fresh("v"), width, OneIn(5) ? Between(-4, 5) : 0, OneIn(8));
        string start = isInitialised ? $" = {Constant(width)}" : "";
        Declarations.Append($"  {kind}{(OneIn(3) ? " signed" : "")} [{variable.Range(0, width)}] {variable.Name}{start};\n");
        return variable;
    }

    private void Show(Variable variable)
    {
        visible.Add(variable);
        shown.Add($"{{{variable.Name}}}");
        shown.AddRange(variable.Width > OutputBits / 2 ? [$"({{{variable.Name}}} >> {OutputBits / 2})"] : []);
    }

    private void AddWire()
    {
        Variable wire = Declare("wire", AnyWidth());
        Body.Append($"  assign {wire.Name} = {Expression(3)};\n");
        Show(wire);
    }

    private void AddBlock()
    {
        Variable target = Declare("reg", AnyWidth());
        string start = $"{target.Name} = {Expression(1)} ^ p;";
        visible.Add(target);
        Body.Append($"  always @* begin {start} {Statement(target, "=", 2)} {Statement(target, "=", 1)} end\n");
        Show(target);
    }

    private void AddRegister()
    {
        bool isInitialised = !OneIn(8);
        Variable state = Declare("reg", AnyWidth(), isInitialised);
        string latched = Expression(2);
        Show(state);
        string edge = HasEvents ? Pick("posedge clk", "posedge clk", "negedge clk", "posedge clk2") : "posedge clk";
        string next = $"begin {Statement(state, "<=", 2)} {(OneIn(2) ? Statement(state, "<=", 1) : "")} end";
        string Load() => $"{state.Name} <= {Constant(state.Width)};";
        Func<string>[] synchronous =
        [
            () => $"always @({edge}) if (rst) {Load()} else {next}",
            () => $"always @({edge}) if (p) begin if (q) {Load()} else {next} end else if (rst) {Load()}",
            () => $"always @({edge}) begin {next} if (!set) {Load()} end",
            () =>
                $"always @({edge}) begin : {Fresh("block")} reg [5:0] t; t = {Expression(1)}; t = t + a; "
                + $"{state.Name} <= t ^ {Expression(1)}; end",
            () => $"always @({edge}) {next}",
        ];
        Func<string>[] others =
        [
            () => $"always @({edge} or posedge rst) if (rst) {Load()} else {next}",
            () => $"always @({edge}, negedge set) if (!set) {Load()} else {next}",
            () => $"always @({edge} or posedge rst or posedge set) if (set) {Load()} else if (rst) {Load()} else {next}",
            () =>
                $"always @({edge} or negedge set or posedge rst) begin if (rst) {Load()} else begin if (~set) {Load()} "
                + $"else {next} end end",
            () => $"always @* if ({PickWord("clk !clk clk2")}) {state.Name} <= {latched} ^ p;",
            () => $"wire {state.Name}_clock = clk & ~rst; always @(posedge {state.Name}_clock) {next}",
            () =>
                $"reg {state.Name}_half = 0; always @(posedge clk) {state.Name}_half <= ~{state.Name}_half; "
                + $"always @(posedge {state.Name}_half) {state.Name} <= {state.Name} + e;",
        ];
        Body.Append($"  {Choose(HasEvents && OneIn(2) ? others : synchronous)}\n");
    }

    private void AddMemory()
    {
        string name = Fresh("m");
        int width = Pick(1, 3, 4, 8, 9, 12);
        int words = OneIn(6) ? Pick(32, 70) : Between(2, 9);
        int first = OneIn(3) ? Between(-4, 4) : 0;
        bool isTable = OneIn(6);
        string range = OneIn(4) ? $"{first + words - 1}:{first}" : $"{first}:{first + words - 1}";
        string style = OneIn(2) ? $"(* ram_style = \"{PickWord("block distributed registers")}\" *) " : "";
        string index = Fresh("i");
        string each = $"for ({index} = {first}; {index} < {first + words}; {index} = {index} + 1)";
        Declarations.Append(
            $"  {style}reg {(OneIn(4) ? "signed " : "")}[{width - 1}:0] {name} [{range}]{(isTable ? " [0:2]" : "")};\n  "
                + $"integer {index};\n"
        );
        string Fill(int column) => $"{name}[{index}]{(isTable ? $"[{column}]" : "")} = {index} * {Between(1, 40)} + {column}; ";
        Body.Append($"  initial {each} begin {Repeat(isTable ? 3 : 1, Fill)}end\n");
        string writeAddress = Choose(() => "c", () => "d", () => "a[2:0]", () => "c[1:0] + 1'b1", () => "e[4:0]");
        string written = $"{name}[{writeAddress}]{(isTable ? "[a[7:6]]" : "")}";
        string readAddress = Choose(
            () => $"{first} + $signed({{1'b0, e[7:0] % 8'd{words}}})",
            () => $"{Math.Max(first, Math.Min(0, first + words - 2))} + $signed({{1'b0, p}})"
        );
        string read = $"{name}[{readAddress}]{(isTable ? "[{1'b0, q} + p]" : "")}";
        string data = Expression(2);
        string clock = HasEvents ? PickWord("clk clk2") : "clk";
        Variable result = Declare("reg", width + Between(0, 2), isInitialised: true);
        string write = Choose(
            () => $"if (p) {written} <= {data};",
            () => $"begin if (p) {written} <= {data}; if (q) {name}[{first + 1}]{(isTable ? "[1]" : "")} <= b; end",
            () => $"begin if (p) {written}[{width / 2}:0] <= {data}; if (q) {written}[{width - 1}] <= a[0]; end",
            () => isTable ? "" : $"if (rst) begin {each} {name}[{index}] <= 0; end else if (q) {written} <= {data};",
            () => ""
        );
        Body.Append(write == "" ? "" : $"  always @(posedge clk) {write}\n");
        Body.Append(
            "  "
                + Choose(
                    () => $"always @(posedge {clock}) {result.Name} <= {read};",
                    () => $"always @(posedge {clock}) if (q) {result.Name} <= {read};",
                    () => $"always @(posedge {clock}) if (rst) {result.Name} <= 1; else if (!p) {result.Name} <= {read};",
                    () => $"always @(posedge {clock}) {result.Name} <= p ? {data} : {read};",
                    () => $"wire [{width + 1}:0] {name}_now = {read}; always @* {result.Name} = {name}_now;"
                )
                + "\n"
        );
        Show(result);
    }

    /// <summary>A three-state net that exactly one driver drives at any time.</summary>
    private void AddBus()
    {
        Variable bus = Declare("wire", Between(1, 8));
        string released = $"{bus.Width}'bz";
        string Word() => $"{{{bus.Width}{{1'b1}}}} & {Expression(1)}";
        Body.Append(
            "  "
                + Choose(
                    () => $"assign {bus.Name} = p ? {Word()} : {released}; assign {bus.Name} = p ? {released} : {Word()};",
                    () =>
                        $"assign {bus.Name} = p ? {Word()} : q ? {Word()} : {released}; "
                        + $"assign {bus.Name} = p || q ? {released} : {Word()};",
                    () =>
                        $"reg [{bus.Width - 1}:0] {bus.Name}_own; always @* case ({{p, q}}) 0: "
                        + $"{bus.Name}_own = {Word()}; 3: {bus.Name}_own = {Word()}; "
                        + $"default: {bus.Name}_own = {released}; endcase assign {bus.Name} = {bus.Name}_own; "
                        + $"assign {bus.Name} = p != q ? {Word()} : {released};"
                )
                + "\n"
        );
        Show(bus);
    }

    private void AddFunction()
    {
        string name = Fresh("f");
        Variable result = Declare("wire", AnyWidth());
        string call = $"{name}({Expression(1)}, {Expression(1)})";
        List<Variable> outside = [.. visible];
        Variable own = new(name, AnyWidth());
        visible.Clear();
        visible.AddRange([new("x", Between(4, 9)), new("z", Between(4, 9))]);
        string header =
            $"function {(OneIn(2) ? "signed " : "")}[{own.Width - 1}:0] {name}(input [{visible[0].Width - 1}:0] x, "
            + $"input signed [{visible[1].Width - 1}:0] z);";
        Body.Append(
            $"  {header} begin {name} = {Expression(2)}; "
                + $"{Statement(own, "=", 2)} end endfunction\n  assign {result.Name} = {call};\n"
        );
        visible.Clear();
        visible.AddRange(outside);
        Show(result);
    }

    /// <summary>A module whose ports are of other widths and signs than what they are connected to.</summary>
    private void AddInstance()
    {
        string module = $"{Name}_{Fresh("part")}";
        int width = Between(2, 8);
        Variable result = Declare("wire", Between(1, 10));
        otherModules += $$"""
            module {{module}} #(parameter W = 1, parameter {{Pick("", "signed ", "[3:0] ", "signed [5:0] ")}}K = 0)
                (input {{(OneIn(2) ? "signed " : "")}}[W-1:0] x, output {{(OneIn(2) ? "signed " : "")}}[W:0] r);
              genvar g;
              wire [W-1:0] t;
              generate for (g = 0; g < W; g = g + 1) begin : stage
                if (g % 2) assign t[g] = x[W-1-g]; else assign t[g] = x[g] {{PickWord("^ & | ~^")}} x[0];
              end endgenerate
              assign r = (x {{PickWord("+ - * < >>>")}} K) ^ {{Pick("t", "$signed(t)")}};
            endmodule

            """;
        Body.Append($"  {module} #({width}, {Between(-5, 20)}) {Fresh("u")} (.x({Pick(visible).Name}), .r({result.Name}));\n");
        Show(result);
    }

    private void AddGates()
    {
        string name = Fresh("g");
        Declarations.Append($"  {PickWord("wire wand wor")} {name};\n");
        Body.Append(
            $"  {PickWord("and or xor nand nor xnor")} ({name}, "
                + $"{Repeat(Between(2, 4), _ => Pick(visible).Range(0, 1, withName: true), ", ")});\n"
        );
        Show(new Variable(name, 1));
    }

    private string Statement(Variable target, string assigns, int depth) =>
        depth == 0
            ? Assignment(target, assigns)
            : Choose(
                () => Assignment(target, assigns),
                () => $"begin if ({Expression(2)}) {Statement(target, assigns, depth - 1)} end",
                () =>
                    $"if ({Expression(1)}) {Statement(target, assigns, depth - 1)} else {Statement(target, assigns, depth - 1)}",
                () => Case(target, assigns, depth),
                () => Case(target, assigns, depth),
                () => Loop(target, assigns)
            );

    private string Assignment(Variable target, string assigns)
    {
        int width = Between(1, target.Width);
        string part =
            target.Width == 1
                ? ""
                : Choose(
                    () => "",
                    () => "",
                    () => $"[{target.Range(Between(0, target.Width - width), width)}]",
                    () => $"[{Narrow()}]",
                    () => $"[{Narrow()} {PickWord("+: -:")} {width}]",
                    () => $"[{Narrow()} * {Between(1, 4)} +: {width}]"
                );
        return $"{target.Name}{part} {assigns} {Expression(2)};";
    }

    private string Case(Variable target, string assigns, int depth)
    {
        int bits = Between(1, 4);
        string kind = PickWord("case case casez casex");
        string subject = Slice(bits);
        IEnumerable<string> arms = Some(1 << bits)
            .Select(value =>
                (
                    kind == "case"
                        ? Pick($"{value}", $"{bits}'d{value}", $"{value}, {value + 1}")
                        : $"{bits}'b{Digits(bits, kind == "casez" ? "01?" : "01x")}"
                ) + $": {Statement(target, assigns, depth - 1)}"
            );
        return OneIn(8)
            ? $"case (1'b1) {Slice(1)}: {Assignment(target, assigns)} {Slice(1)}: {Assignment(target, assigns)} endcase"
            : $"{kind} ({subject}) {string.Join(' ', arms)} "
                + $"{(OneIn(2) ? $"default: {Assignment(target, assigns)}" : "")} endcase";
    }

    private string Loop(Variable target, string assigns)
    {
        string index = Fresh("k");
        int count = Math.Min(target.Width, 5);
        string bit = target.Width == 1 ? "" : $"[{index} + {target.Low}]";

        // Yosys refuses a function that has a repeat.
        return OneIn(4) && !target.Name.StartsWith('f')
            ? $"begin repeat ({Between(0, 3)}) {Assignment(target, assigns)} end"
            : $"begin : {Fresh("loop")} integer {index}; for ({index} = 0; {index} < {count}; {index} = {index} + 1) "
                + $"if ({Narrow()} {PickWord("> != <=")} {index}) {target.Name}{bit} {assigns} {Expression(1)}; end";
    }

    /// <summary>A wire or a variable, whose indices run from <paramref name="Low"/>.</summary>
    private sealed record Variable(string Name, int Width, int Low = 0, bool IsAscending = false)
    {
        public string Range(int first, int count, bool withName = false) =>
            withName && Width == 1 ? Name
            : withName ? $"{Name}[{Range(first, count)}]"
            : IsAscending ? $"{Low + first}:{Low + first + count - 1}"
            : $"{Low + first + count - 1}:{Low + first}";
    }
}
