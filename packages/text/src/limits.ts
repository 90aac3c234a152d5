/** What the readers refuse to go beyond. Each is well above real designs. */
export const LIMITS = {
  /** Bytes of one file, after decompression: a JavaScript string holds little more. */
  fileBytes: 500_000_000,
  /** Levels of brackets, operators, groups or module instances inside one another. */
  nesting: 256,
  /** Bits of one bus, constant or concatenation. */
  busWidth: 1 << 20,
  /** Bits of one bus or bank of a library cell. */
  cellWidth: 1024,
  /** Instances, and also nets, after the hierarchy is flattened. */
  flattenedSize: 10_000_000,
  /** Pins of all instances, after the hierarchy is flattened. */
  flattenedPins: 40_000_000,
  /** Characters that Verilog's macros and included files bring in, and also those of modules read again for parameters. */
  expandedText: 200_000_000,
  /** Copies of modules, one for each set of parameters. */
  moduleCopies: 65_536,
  /** Bits of the operands of arithmetic on constants. */
  arithmeticWidth: 1024,
  /** Inputs of a look-up table that is written as a shift. */
  shiftInputs: 8,
  /** Inputs of a user-defined primitive that stores a bit. */
  sequentialInputs: 12,
  /** Gates and inputs in the functions of a cell that is read from a simulation model. */
  modelSize: 20_000,
  /** Inputs of a function that is given by its truth table. */
  tableInputs: 16,
} as const;
