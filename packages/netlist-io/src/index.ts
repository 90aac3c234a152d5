export { type NetlistFormat, parseNetlist, type ParseOptions } from "./parse.js";
export { decodeText } from "./text/decode.js";
