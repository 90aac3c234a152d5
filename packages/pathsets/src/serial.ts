// Version 1: little-endian 32-bit words. "APS" and the version byte, a hash of the circuit's structure,
// then the diagram as `Zdd.export` writes it.
import { InputError, type Logic } from "@atspeed/circuit";
import { Zdd } from "@atspeed/dd";
import { buildAll } from "./build.js";

const SIGNATURE = 0x01535041;
const HEADER_BYTES = 8;

function fingerprint({ sourceCount, kind, faninStart, fanin, endpoints }: Logic): number {
  let hash = sourceCount;
  for (const values of [kind, faninStart, fanin, endpoints]) {
    for (const value of values) hash = Math.imul(hash ^ (hash >>> 15) ^ value, 0x01000193);
  }
  return hash | 0;
}

export function writeDiagram(circuit: Logic, data: Int32Array): Uint8Array {
  const view = new DataView(new ArrayBuffer(HEADER_BYTES + data.byteLength));
  view.setInt32(0, SIGNATURE, true);
  view.setInt32(4, fingerprint(circuit), true);
  data.forEach((word, index) => view.setInt32(HEADER_BYTES + 4 * index, word, true));
  return new Uint8Array(view.buffer);
}

export function readDiagram(zdd: Zdd, circuit: Logic, bytes: Uint8Array): number {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  if (bytes.length < HEADER_BYTES || view.getInt32(0, true) !== SIGNATURE) {
    throw new InputError(
      "this is not a path set of version 1",
      "Give the bytes that PathSet.serialize wrote",
    );
  }
  if (view.getInt32(4, true) !== fingerprint(circuit)) {
    throw new InputError("the path set belongs to another circuit", "Give the circuit that it was made for");
  }
  const damaged = new InputError("the path set is damaged", "Make it again");
  if (bytes.length % 12 !== 0) throw damaged;
  const data = new Int32Array((bytes.length - HEADER_BYTES) / 4);
  for (let index = 0; index < data.length; index++)
    data[index] = view.getInt32(HEADER_BYTES + 4 * index, true);
  let root: number;
  try {
    root = zdd.import(data);
  } catch (error) {
    throw error instanceof RangeError ? damaged : error;
  }
  if (zdd.difference(root, buildAll(zdd, circuit)) !== Zdd.EMPTY) throw damaged;
  return root;
}
