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
  /** Inputs of a function that is given by its truth table. */
  tableInputs: 16,
} as const;
