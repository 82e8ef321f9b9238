-- Each entity has one construct that a release of GHDL or GateSim has misread.

library ieee; use ieee.std_logic_1164.all; use ieee.numeric_std.all;
entity integer_operands is
  port (u : in unsigned(2 downto 0); s : in signed(2 downto 0); n : in integer range 0 to 20; i : in integer range -20 to 20;
        above, below : out boolean; product : out unsigned(5 downto 0); difference, quotient, remainder : out signed(2 downto 0));
end;
architecture rtl of integer_operands is begin
  above <= u > 9 or u = n;
  below <= s < i;
  product <= u * n;
  difference <= i - s;
  quotient <= s / 4;
  remainder <= s mod 9;
end;

library ieee; use ieee.std_logic_1164.all; use ieee.numeric_std.all;
entity rotations is
  port (u : in unsigned(2 downto 0); n : in integer range 0 to 20; a, b : out unsigned(2 downto 0); c : out signed(2 downto 0));
end;
architecture rtl of rotations is begin
  a <= rotate_left(u, n);
  b <= rotate_right(u, 8);
  c <= rotate_right(signed(u), n);
end;

library ieee; use ieee.std_logic_1164.all; use ieee.std_logic_unsigned.all;
entity byte_is_never_256 is port (v : in std_logic_vector(3 downto 0); y : out boolean); end;
architecture rtl of byte_is_never_256 is begin
  y <= v = 16 or v = 3;
end;

library ieee; use ieee.std_logic_1164.all; use ieee.std_logic_arith.all; use ieee.std_logic_signed.all;
entity integer_less_vector is port (v : in std_logic_vector(3 downto 0); a, b : out std_logic_vector(3 downto 0)); end;
architecture rtl of integer_less_vector is begin
  a <= 3 - v;
  b <= 0 - signed(v);
end;

library ieee; use ieee.std_logic_1164.all;
entity seed_of_split_register is port (clk, rst : in std_logic; y, z : out std_logic_vector(3 downto 0)); end;
architecture rtl of seed_of_split_register is
  signal r, t : std_logic_vector(3 downto 0);
begin
  process (clk) begin
    if rising_edge(clk) then
      if rst = '1' then
        r <= "0001";
        t <= (0 => '1', others => '0');
      else
        r(3 downto 1) <= r(2 downto 0);
        t(1) <= not t(1);
      end if;
    end if;
  end process;
  y <= r;
  z <= t;
end;

library ieee; use ieee.std_logic_1164.all; use ieee.numeric_std.all;
entity variable_shows_its_write is
  port (clk, p : in std_logic; a, b : in unsigned(2 downto 0); d : in unsigned(3 downto 0); y : out unsigned(3 downto 0));
end;
architecture rtl of variable_shows_its_write is begin
  process (clk)
    type words is array (8 downto 0) of unsigned(3 downto 0);
    variable m : words := (others => "0101");
  begin
    if rising_edge(clk) then
      if p = '1' then m(to_integer(a)) := d; end if;
      y <= m(to_integer(b)) + 1;
    end if;
  end process;
end;

library ieee; use ieee.std_logic_1164.all; use ieee.numeric_std.all;
entity indexed_write_with_resets is
  port (clk, rst, set, a : in std_logic; i : in unsigned(0 downto 0); y, z : out std_logic_vector(2 downto 0));
end;
architecture rtl of indexed_write_with_resets is
  signal v, w : std_logic_vector(2 downto 0) := "010";
begin
  process (clk, rst, set) begin
    if set = '0' then v <= "101";
    elsif rst = '1' then v <= "111";
    elsif rising_edge(clk) then
      if a = '1' then v(to_integer(i)) <= a; else v <= not v; end if;
    end if;
  end process;
  process (clk, rst) begin
    if rst = '1' then w <= "110"; elsif rising_edge(clk) then w(to_integer(i)) <= a; end if;
  end process;
  y <= v;
  z <= w;
end;

library ieee; use ieee.std_logic_1164.all;
entity bit_that_is_only_reset is port (clk, rst, a : in std_logic; y : out std_logic_vector(2 downto 0)); end;
architecture rtl of bit_that_is_only_reset is
  signal v : std_logic_vector(2 downto 0) := "000";
begin
  process (clk, rst) begin
    if rst = '1' then v <= "110"; elsif rising_edge(clk) then v(0) <= a; end if;
  end process;
  y <= v;
end;

library ieee; use ieee.std_logic_1164.all;
package shapes is
  type mode is (idle, busy, done);
  type pair is record low : bit; high : integer range -2 to 5; end record;
  type pairs is array (0 to 1) of pair;
  type bundle is record state : mode; items : pairs; flag : boolean; end record;
end;
library ieee; use ieee.std_logic_1164.all; use work.shapes.all;
entity ports_of_every_shape is port (a : in bundle; b : in std_logic_vector(1 to 3); y : out bundle; z : out std_logic); end;
architecture rtl of ports_of_every_shape is begin
  y <= (state => a.state, items => (a.items(1), (not a.items(0).low, 3 - a.items(0).high)), flag => a.state = busy);
  z <= b(1) and not b(3);
end;

library ieee; use ieee.std_logic_1164.all;
entity bits_that_nothing_assigns is
  port (clk, enable : in std_logic; d : in std_logic_vector(1 downto 0); y : out std_logic_vector(3 downto 0));
end;
architecture rtl of bits_that_nothing_assigns is
  signal word : std_logic_vector(3 downto 0) := "1001";
begin
  process (clk) begin
    if rising_edge(clk) and enable = '1' then word(2 downto 1) <= d; end if;
  end process;
  y <= word;
end;
