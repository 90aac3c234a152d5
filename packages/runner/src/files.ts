export { explainFileError } from "./files/errors.js";
export { streamInput } from "./files/read.js";
export { checkDestinations, type FileContent, writeSpare, writeWhole, writingWhole } from "./files/write.js";
