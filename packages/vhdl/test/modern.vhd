context common is
  library ieee;
  use ieee.std_logic_1164.all, ieee.numeric_std.all, ieee.math_real.all;
end context;

package boxes is
  generic (type item; size : positive);
  type box is array (1 to size) of item;
  type distance is range 0 to 1000 units mm; cm = 10 mm; end units;
  type counter is protected procedure step; end protected;
end package;

package pairs is new work.boxes generic map (item => bit, size => 2);

context work.common;
entity lane is
  generic (depth : positive := 4; period : time := 2.5 ns);
  port (clock : in std_logic; data : in unsigned; found : out std_logic);
end entity;

architecture rtl of lane is
  constant bits : natural := integer(ceil(log2(real(depth))));
  type rows is array (natural range <>) of unsigned;
  type beat is record payload : unsigned; last : std_logic; end record;
  signal store : rows(0 to depth - 1)(data'range);
  signal held : beat(payload(bits downto 0));
  alias widen is resize [unsigned, natural return unsigned];
  function first (value : unsigned) return natural is
  begin
    for index in value'range loop
      if value(index) then return index; end if;
    end loop;
    return 0;
  end function;
  procedure clear (signal target : out unsigned) is
  begin
    target <= (target'range => '0');
  end procedure;
begin
  process (all)
    variable low : integer;
    variable carry : std_logic;
    variable sum : data'subtype;
  begin
    if rising_edge(clock) then
      (carry, sum) := widen(data, data'length + 1) + 3d"5";
      for index in 0 to 1 loop
        low := index + 1;
        store(first(data) mod depth)(low downto 0) <= sum(low downto 0) when carry else data(low downto 0);
      end loop;
      case? sum(1 downto 0) is
        when "1-" => clear(held.payload);
        when others => held <= (payload => (others => xor data), last => '1');
      end case?;
    end if;
  end process;

  speed : if period < 2 ns generate
    found <= '0';
  else generate
    with held.last select found <= data ?= 1 when '1', 'Z' when others;
  end generate;
end architecture;

context work.common;
entity top is
end entity;

architecture rtl of top is
  signal clock : std_logic;
  signal wide : unsigned(7 downto 0);
  signal pair : work.pairs.box;
  component part port (clock : in std_logic; data : in unsigned; found : out std_logic); end component;
  for all : part use entity work.lane(rtl) generic map (depth => 2);
begin
  one : entity work.lane generic map (period => 10 ns / 3) port map (clock, wide(3 downto 0), open);
  two : part port map (clock => clock, data => wide, found => open);
end architecture;
