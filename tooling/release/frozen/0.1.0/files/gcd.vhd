-- Euclid's algorithm by subtraction. The last test can never hold: the loop ends only when x equals y.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity gcd is
  generic (width : positive := 8);
  port (
    a, b    : in  unsigned(width - 1 downto 0);
    divisor : out unsigned(width - 1 downto 0);
    trivial : out std_logic;
    failed  : out std_logic);
end entity;

architecture behaviour of gcd is
begin
  euclid : process (a, b)
    variable x, y : natural range 0 to 2**width - 1;
  begin
    x := to_integer(a);
    y := to_integer(b);
    trivial <= '0';
    failed  <= '0';
    if x = 0 or y = 0 then
      trivial <= '1';
    end if;
    if x = 0 then
      x := y;
    elsif y = 0 then
      y := x;
    end if;
    reduce : while x /= y loop
      if x > y then
        x := x - y;
      else
        y := y - x;
      end if;
    end loop;
    if x /= y then
      failed <= '1';
    end if;
    divisor <= to_unsigned(x, width);
  end process;
end architecture;
