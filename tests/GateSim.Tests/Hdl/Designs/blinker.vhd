library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity divider is
  generic (WIDTH : positive := 4);
  port (clk, rst : in std_logic; count : out unsigned(WIDTH - 1 downto 0));
end entity;

architecture rtl of divider is
  signal value : unsigned(WIDTH - 1 downto 0) := to_unsigned(3, WIDTH);
begin
  process (clk, rst) begin
    if rst = '1' then value <= (others => '0');
    elsif rising_edge(clk) then value <= value + 1;
    end if;
  end process;
  count <= value;
end architecture;

library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity blinker is
  generic (WIDTH : positive := 9);
  port (clk, rst : in std_logic; d : in std_logic_vector(7 downto 0); q : out std_logic_vector(7 downto 0);
        count : out std_logic_vector(WIDTH - 1 downto 0));
end entity;

architecture rtl of blinker is
  type words is array (0 to 2 ** WIDTH - 1) of std_logic_vector(7 downto 0);
  signal mem : words := (others => x"11");
  signal address : unsigned(WIDTH - 1 downto 0);
begin
  timer : entity work.divider generic map (WIDTH) port map (clk, rst, address);
  process (clk) begin
    if rising_edge(clk) then
      q <= mem(to_integer(address));
      mem(to_integer(address)) <= d;
    end if;
  end process;
  count <= std_logic_vector(address);
end architecture;
