library ieee;
use ieee.std_logic_1164.all;
package parts is
  type phase is (idle, busy, done);
  type request is record
    valid : std_logic;
    size  : natural range 0 to 15;
  end record;
  type grid is array (0 to 1, phase) of bit;
  constant depth : positive;
  function log2(n : positive) return natural;
  procedure bump(count : inout natural; by : in natural := 1);
end package;

package body parts is
  constant depth : positive := 16#10#;
  function log2(n : positive) return natural is
    variable bits : natural := 0;
  begin
    while 2**bits < n loop
      bits := bits + 1;
    end loop;
    return bits;
  end function;
  procedure bump(count : inout natural; by : in natural := 1) is
  begin
    count := (count + by) mod depth;
  end procedure;
end package body;

library ieee;
use ieee.std_logic_1164.all, ieee.numeric_std.all, work.parts.all;
entity sample is
  generic (lanes : positive := 2);
  port (clk : in std_logic; ask : in request; data : in unsigned(log2(depth) - 1 downto 0);
        flags : out std_logic_vector(lanes - 1 downto 0); code : out bit_vector(3 downto 0));
end entity;

architecture rtl of sample is
  constant allowed : grid := (('0', '1', '1'), (busy => '0', others => '1'));
  signal state : phase;
  alias top : std_logic is data(data'high);
begin
  control : process (clk)
    variable count : natural;
  begin
    if rising_edge(clk) then
      case state is
        when idle | done => state <= busy after 1 ns;
        when others =>
          scan : for i in data'range loop
            next when data(i) = '0';
            bump(count, by => ask.size);
            exit scan when count > 3 and allowed(i mod 2, state) = '1';
          end loop;
          state <= phase'succ(state);
      end case;
    end if;
  end process;
  each : for lane in 0 to lanes - 1 generate
    flags(lane) <= top when data + 1 > lane else 'Z';
  end generate;
  with state select code <= x"A" when idle, '1' & "00" & '0' when others;
end architecture;
