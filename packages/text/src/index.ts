export { chunkDecoder, decodeText, detached, type FindIncluded } from "./decode.js";
export { decompress } from "./gunzip.js";
export { LIMITS } from "./limits.js";
export { counted, lineAt, lineEnd, quote, someOf } from "./messages.js";
export { nanoseconds } from "./units.js";
