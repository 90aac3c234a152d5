-- The two functions that gcd.vhd of the HLSynth92 benchmarks needs and does not include.
package bit_functions is
  -- "11" if the numbers are equal, "10" if the first is greater, "01" if it is less.
  function compare(a, b : bit_vector) return bit_vector;
  function "-"(a, b : bit_vector) return bit_vector;
end bit_functions;

package body bit_functions is
  function compare(a, b : bit_vector) return bit_vector is
    alias left_bits  : bit_vector(a'length - 1 downto 0) is a;
    alias right_bits : bit_vector(a'length - 1 downto 0) is b;
  begin
    for i in left_bits'range loop
      if left_bits(i) /= right_bits(i) then
        return left_bits(i) & right_bits(i);
      end if;
    end loop;
    return "11";
  end compare;

  function "-"(a, b : bit_vector) return bit_vector is
    alias left_bits  : bit_vector(a'length - 1 downto 0) is a;
    alias right_bits : bit_vector(a'length - 1 downto 0) is b;
    variable difference : bit_vector(a'length - 1 downto 0);
    variable borrow     : bit := '0';
  begin
    for i in difference'reverse_range loop
      difference(i) := left_bits(i) xor right_bits(i) xor borrow;
      borrow := (not left_bits(i) and (right_bits(i) or borrow)) or (right_bits(i) and borrow);
    end loop;
    return difference;
  end "-";
end bit_functions;
