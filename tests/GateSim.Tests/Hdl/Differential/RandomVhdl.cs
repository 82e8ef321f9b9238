namespace GateSim.Tests.Hdl.Differential;

/// <summary>Random VHDL-2008: assignments, processes, state machines, memories, records, subprograms and instances.</summary>
internal sealed partial class RandomVhdl(int seed) : RandomDesign(seed)
{
    private const string Context = "library ieee; use ieee.std_logic_1164.all; use ieee.numeric_std.all;\n";
    private const string Inputs = "clk, clk2, rst, set, p, q, a, b, c, d, e";
    private const string InputPorts =
        "clk, clk2, rst, set, p, q : in std_logic; a : in unsigned(7 downto 0); b : in signed(7 downto 0); "
        + "c : in unsigned(3 downto 0); d : in signed(3 downto 0); e : in std_logic_vector(15 downto 0)";

    private const string Unsigned = "unsigned";
    private const string Signed = "signed";
    private const string Vector = "std_logic_vector";

    private readonly List<Word> visible =
    [
        new("a", Unsigned, 8),
        new("b", Signed, 8),
        new("c", Unsigned, 4),
        new("d", Signed, 4),
        new("e", Vector, 16),
    ];

    private readonly List<string> shown = [];
    private string otherEntities = "";

    public static string Top(int[] seeds) =>
        $"{Context}entity top is port ({InputPorts}; {string.Join(", ", seeds.Select(seed => $"y{seed}"))} : "
        + $"out unsigned({OutputBits - 1} downto 0)); end;\n"
        + "architecture rtl of top is begin\n"
        + string.Concat(seeds.Select(seed => $"  u{seed} : entity work.d{seed} port map ({Inputs}, y{seed});\n"))
        + "end;\n";

    public string Write()
    {
        Action[] items =
        [
            AddAssignment,
            AddAssignment,
            AddProcess,
            AddProcess,
            AddRegister,
            AddRegister,
            AddMachine,
            AddMemory,
            AddRecord,
            AddFunction,
            AddInstance,
            AddBus,
        ];
        for (int count = Between(1, 3); count > 0; count--)
        {
            Pick(items)();
        }

        string folded = string.Join(
            " xor ",
            shown.Select((word, index) => $"shift_left(resize({word}, {OutputBits}), {index * 7 % OutputBits})")
        );
        return $"{otherEntities}{Context}entity {Name} is port ({InputPorts}; y : "
            + $"out unsigned({OutputBits - 1} downto 0)); end;\n"
            + $"architecture rtl of {Name} is\n{Declarations}begin\n{Body}  y <= {folded};\nend;\n";
    }

    /// <summary>Declares a signal. Most are numbered down to 0, and some from elsewhere or upwards.</summary>
    private Word Declare(int width, bool isInitialised = false)
    {
        var word = new Word(Fresh("v"), Pick(Unsigned, Signed, Vector), width, OneIn(5) ? Between(1, 5) : 0, OneIn(6));
        Declarations.Append($"  signal {word.Name} : {word.Subtype}{(isInitialised ? $" := \"{Digits(width)}\"" : "")};\n");
        return word;
    }

    private void Show(Word word)
    {
        visible.Add(word);
        shown.Add($"unsigned({word.Name})");
        shown.AddRange(word.Width > OutputBits ? [$"shift_right(unsigned({word.Name}), {OutputBits})"] : []);
    }

    private void AddAssignment()
    {
        Word target = Declare(AnyWidth());
        string Value() => Of(target, 2);
        Body.Append(
            "  "
                + Choose(
                    () => $"{target.Name} <= {Of(target, 3)};",
                    () => $"{target.Name} <= {Value()} when {Condition(2)} else {Value()} when {Condition(1)} else {Value()};",
                    () =>
                        $"with c(2 downto 0) select {target.Name} <= "
                        + string.Concat(Some(8).Select(value => $"{Of(target, 1)} when \"{value:b3}\", "))
                        + $"{Value()} when others;"
                )
                + "\n"
        );
        Show(target);
    }

    private void AddProcess()
    {
        Word target = Declare(AnyWidth());
        Word variable = target with { Name = Fresh("t") };
        string start = $"{variable.Name} := {Of(target, 1)};";
        visible.Add(variable);
        string statements = $"{Statement(variable, ":=", 2)} {Statement(variable, ":=", 1)}";
        visible.Remove(variable);
        Body.Append(
            $"  process (all) variable {variable.Name} : {variable.Subtype}; "
                + $"begin {start} {statements} {target.Name} <= {variable.Name}; end process;\n"
        );
        Show(target);
    }

    private string Edge() =>
        HasEvents
            ? Pick("rising_edge(clk)", "falling_edge(clk)", "rising_edge(clk2)")
            : Pick("rising_edge(clk)", "clk'event and clk = '1'");

    private void AddRegister()
    {
        Word state = Declare(AnyWidth(), isInitialised: !OneIn(8));
        Show(state);
        string next = $"{Statement(state, "<=", 2)} {(OneIn(2) ? Statement(state, "<=", 1) : "")}";
        string Load() => $"{state.Name} <= {Pick($"\"{Digits(state.Width)}\"", "(others => '0')", "(others => '1')")};";
        Func<string>[] synchronous =
        [
            () =>
                $"process (clk, clk2) begin if {Edge()} then if rst = '1' then {Load()} else {next} end if; end if; end process;",
            () => $"process (clk, clk2) begin if {Edge()} then {next} if set = '0' then {Load()} end if; end if; end process;",
            () => $"process (clk, clk2) begin if {Edge()} and p = '1' then {next} end if; end process;",
            () => $"process begin wait until {Edge()}; {next} end process;",
            () => $"{state.Name} <= {Of(state, 2)} when {Edge()};",
            () =>
                "process (clk, clk2) variable n : integer range -3 to 9 := 2; "
                + $"begin if {Edge()} then if n = 9 then n := -3; elsif p = '1' then n := n + 1; end if; "
                + $"{state.Name} <= {state.Type}(to_signed(n, {Math.Max(5, state.Width)})({state.Width - 1} downto 0)); "
                + "end if; end process;",
        ];
        Func<string>[] others =
        [
            () => $"process (clk, clk2, rst) begin if rst = '1' then {Load()} elsif {Edge()} then {next} end if; end process;",
            () =>
                $"process (clk, clk2, rst, set) begin if set = '0' then {Load()} elsif rst = '1' then {Load()} elsif "
                + $"{Edge()} then {next} end if; end process;",
            () =>
                $"process (clk, clk2, rst) begin if {Edge()} then {next} end if; if rst = '1' then {Load()} end if; end process;",
        ];
        Body.Append($"  {Choose(HasEvents && OneIn(2) ? others : synchronous)}\n");
    }

    private void AddMachine()
    {
        string name = Fresh("s");
        int states = Between(2, 7);
        string State() => $"{name}_{Between(0, states - 1)}";
        Word target = Declare(Between(2, 6));
        Declarations.Append(
            $"  type {name}_type is ({Repeat(states, state => $"{name}_{state}", ", ")});\n  signal {name} : "
                + $"{name}_type := {State()};\n"
        );
        string arms = string.Concat(
            Some(states - 1)
                .Select(state =>
                    $"when {name}_{state} => if {Condition(1)} then {name} <= {State()}; else {name} <= {State()}; end if; "
                )
        );
        Body.Append(
            $"  process (clk, clk2) begin if {Edge()} then case {name} is {arms}when others => {name} <= {State()}; "
                + $"end case; end if; end process;\n"
        );
        Body.Append($"  {target.Name} <= {Of(target, 1)} when {name} {PickWord("= /= < >=")} {State()} else {Of(target, 1)};\n");
        Show(target);
    }

    private void AddMemory()
    {
        string name = Fresh("m");
        int bits = OneIn(6) ? 5 : Between(1, 3);
        int first = OneIn(4) ? Between(1, 3) : 0;
        int last = first + (1 << bits) - 1 + (OneIn(4) ? 1 : 0);
        Word result = Declare(Pick(1, 4, 8, 12), isInitialised: true);
        string contents = Repeat(last - first + 1, _ => $"\"{Digits(result.Width)}\"", ", ");
        string Address(string word) =>
            $"{name}(to_integer(unsigned({word}({bits - 1} downto 0))){(first > 0 ? $" + {first}" : "")})";
        string written = Address("a");
        string read = Address(Pick("a", "e"));
        string data = Of(result, 1);
        Declarations.Append(
            $"  type {name}_type is array ({Pick($"{first} to {last}", $"{last} downto {first}")}) of {result.Subtype};\n"
        );
        if (OneIn(4))
        {
            string write = $"if p = '1' then {written} := {data}; end if;";
            string fetch = $"{result.Name} <= {read};";
            Body.Append(
                $"  process (clk) variable {name} : {name}_type := ({contents}); "
                    + $"begin if rising_edge(clk) then {Pick(write + fetch, fetch + write)} end if; end process;\n"
            );
            Show(result);
            return;
        }

        // GHDL 2.0 crashes on a RAM that is written in parts of unequal widths.
        string Half(int half) =>
            $"{(result with { Name = written }).Part(half * result.Width / 2, result.Width / 2)} <= "
            + $"{Of(result.Type, result.Width / 2, 1)};";
        bool isConstant = OneIn(5);
        Declarations.Append($"  {(isConstant ? "constant" : "signal")} {name} : {name}_type := ({contents});\n");
        string writes = Choose(
            () => $"if p = '1' then {written} <= {data}; end if;",
            () => $"if p = '1' then {written} <= {data}; end if; if q = '1' then {Address("e")} <= not {data}; end if;",
            () => result.Width % 2 == 1 ? "" : $"if p = '1' then {Half(0)} end if; if q = '1' then {Half(1)} end if;",
            () => $"if rst = '1' then {name} <= (others => (others => '0')); elsif q = '1' then {written} <= {data}; end if;"
        );
        Body.Append(isConstant ? "" : $"  process (clk) begin if rising_edge(clk) then {writes} end if; end process;\n");
        Body.Append(
            "  "
                + Choose(
                    () => $"{result.Name} <= {read};",
                    () => $"{result.Name} <= {read} when {Edge()};",
                    () =>
                        $"process (clk, clk2) begin if {Edge()} then if rst = '1' then {result.Name} <= (others => "
                        + $"'1'); elsif q = '1' then {result.Name} <= {read}; end if; end if; end process;",
                    () => isConstant ? $"{result.Name} <= {read};" : $"{result.Name} <= {name}({first}) xor {read};"
                )
                + "\n"
        );
        Show(result);
    }

    private void AddRecord()
    {
        string name = Fresh("r");
        Word field = new($"{name}.w", Pick(Unsigned, Signed), Between(2, 8));
        Declarations.Append(
            $"  type {name}_type is record f : boolean; w : {field.Subtype}; n : integer range -4 to 3; end record;\n"
        );
        Declarations.Append($"  signal {name} : {name}_type := (true, \"{Digits(field.Width)}\", {Between(-4, 3)});\n");
        Show(field);
        Body.Append(
            $"  process (clk, clk2) begin if {Edge()} then {name}.f <= {Condition(1)}; "
                + $"{name}.n <= to_integer({Of(Signed, 3, 1)}); "
                + $"if {name}.f then {Statement(field, "<=", 1)} end if; end if; end process;\n"
        );
        shown.Add($"unsigned(to_signed({name}.n, 5))");
    }

    private void AddFunction()
    {
        string name = Fresh("f");
        Word target = Declare(AnyWidth());
        Word own = target with { Name = "t" };
        Word[] formals = [new("x", Unsigned, Between(4, 9)), new("z", Signed, Between(4, 9))];
        string arguments = $"{Of(formals[0], 1)}, {Of(formals[1], 1)}";
        List<Word> outside = [.. visible];
        visible.Clear();
        visible.AddRange(formals);
        string header = $"(x : {formals[0].Subtype}; z : {formals[1].Subtype}";
        string body = $"is variable t : {own.Subtype}; begin t := {Of(own, 2)}; {Statement(own, ":=", 1)}";
        bool isProcedure = OneIn(3);
        Declarations.Append(
            isProcedure
                ? $"  procedure {name}{header}; signal r : out {own.Subtype}) {body} r <= t; end;\n"
                : $"  function {name}{header}) return {own.Type} {body} if {Condition(1)} then return not t; end if; "
                    + "return t; end;\n"
        );
        Body.Append(
            isProcedure
                ? $"  process (all) begin {name}({arguments}, {target.Name}); end process;\n"
                : $"  {target.Name} <= {name}({arguments});\n"
        );
        visible.Clear();
        visible.AddRange(outside);
        Show(target);
    }

    /// <summary>An entity that takes the older packages, in which a plain vector is a number.</summary>
    private void AddInstance()
    {
        string entity = $"{Name}_{Fresh("part")}";
        Word operand = Declare(Between(3, 8));
        Word target = new(Fresh("v"), Vector, operand.Width);
        Declarations.Append($"  signal {target.Name} : {target.Subtype};\n");
        otherEntities += $"""
            library ieee; use ieee.std_logic_1164.all; use ieee.std_logic_arith.all; use ieee.std_logic_{Pick(
                Unsigned,
                Signed
            )}.all;
            entity {entity} is generic (w : positive; k : integer);
              port (x : in {Vector}(w - 1 downto 0); r : out {Vector}(w - 1 downto 0)); end;
            architecture rtl of {entity} is signal t : {Vector}(w - 1 downto 0); begin
              stages : for g in 0 to w - 1 generate
                odd : if g mod 2 = 1 generate t(g) <= x(w - 1 - g); else generate t(g) <= x(g) {PickWord(
                "xor and nor"
            )} x(0); end generate;
              end generate;
              r <= {Pick(
                "x + t",
                "x - k",
                "t + x(0)",
                "conv_std_logic_vector(conv_integer(x) + k, w)",
                "sxt(x(1 downto 0), w)",
                "ext(t(2 downto 0), w)"
            )}
                when x {PickWord("= /= < <= > >=")} {Pick("t", "k", "t(1 downto 0)")} else not t;
            end;

            """;
        Body.Append($"  {operand.Name} <= {Of(operand, 1)};\n");
        Body.Append(
            $"  {Fresh("u")} : entity work.{entity} generic map ({operand.Width}, "
                + $"{Between(0, 9)}) port map ({Vector}({operand.Name}), {target.Name});\n"
        );
        Show(target);
    }

    /// <summary>A three-state signal that exactly one driver drives at any time.</summary>
    private void AddBus()
    {
        Word bus = new(Fresh("v"), Vector, Between(1, 6));
        Declarations.Append($"  signal {bus.Name} : {bus.Subtype};\n");

        // GHDL 2.0 refuses two such assignments to one signal, and takes two instances.
        string entity = $"{Name}_{Fresh("driver")}";
        otherEntities +=
            $"{Context}entity {entity} is port (drives : in std_logic; x : in {bus.Subtype}; r : out {bus.Subtype}); end;\n"
            + $"architecture rtl of {entity} is begin r <= x when drives = '1' else (others => 'Z'); end;\n";
        foreach (string drives in (string[])["p", "not p"])
        {
            Body.Append($"  {Fresh("u")} : entity work.{entity} port map ({drives}, {Of(bus, 1)}, {bus.Name});\n");
        }

        Show(bus);
    }

    private string Statement(Word target, string assigns, int depth)
    {
        string Inner() => Statement(target, assigns, depth - 1);
        string index = Fresh("k");
        return depth == 0
            ? Assignment(target, assigns)
            : Choose(
                () => Assignment(target, assigns),
                () => $"if {Condition(2)} then {Inner()} end if;",
                () => $"if {Condition(1)} then {Inner()} elsif {Condition(1)} then {Inner()} else {Inner()} end if;",
                () =>
                    $"case unsigned'({Of(Unsigned, 3, 0)}) is "
                    + $"{string.Concat(Some(8).Select(value => $"when \"{value:b3}\" => {Inner()} "))}when others => "
                    + $"{Pick("null;", Inner())} end case;",
                () =>
                    $"case integer'({Number(1)}) is when 0 | 3 => {Inner()} when -4 to -2 | 5 to 7 => {Inner()} when 1 "
                    + $"=> null; when others => {Inner()} end case;",
                () =>
                    $"for {index} in {target.Low} to {target.Low + Math.Min(target.Width, 4) - 1} loop "
                    + $"{PickWord("exit next")} when {Condition(0)}; "
                    + $"{target.Name}({index}) {assigns} {Bit(1)}; end loop;"
            );
    }

    private string Assignment(Word target, string assigns)
    {
        int width = Between(1, target.Width);
        string chosen = $"to_integer({Of(Unsigned, 2, 0)}) + {target.Low}";
        return target.Width < 4 || OneIn(2)
            ? $"{target.Name} {assigns} {Of(target, 2)};"
            : Choose(
                () => $"{target.Part(Between(0, target.Width - width), width)} {assigns} {Of(target.Type, width, 2)};",
                () => $"{target.Name}({chosen}) {assigns} {Bit(1)};"
            );
    }

    /// <summary>A signal or a variable that is a vector, whose indices run from <paramref name="Low"/>.</summary>
    private sealed record Word(string Name, string Type, int Width, int Low = 0, bool IsAscending = false)
    {
        public string Subtype => $"{Type}({Range(0, Width)})";

        public string Part(int first, int count) => $"{Name}({Range(first, count)})";

        private string Range(int first, int count) =>
            IsAscending ? $"{Low + first} to {Low + first + count - 1}" : $"{Low + first + count - 1} downto {Low + first}";
    }
}
