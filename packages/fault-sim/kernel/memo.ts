// What the trace of one batch has worked out: for a net, the faults known there before, and a list of lanes, the
// faults known there afterwards.
import { allocate, clear, enlarged, GROWTH, item, mix, nextCapacity, setItem } from "./memory";

/** As the value of an entry: it is still being worked out. */
export const UNFINISHED: i32 = -2;

// An entry's words. The list follows them.
const NEXT: i32 = 0;
const NET: i32 = 1;
const KNOWN: i32 = 2;
const LENGTH: i32 = 3;
const VALUE: i32 = 4;
const HEADER: i32 = 5;

let mostWords: i32 = 0;
let capacity: i32 = 2048;
let entries = allocate(capacity);
let end: i32 = 1;
let count: i32 = 0;
let bucketCount: i32 = 256;
let buckets = allocate(bucketCount);

export function setMemoBudget(words: i32): void {
  mostWords = words;
}

export function clearMemo(): void {
  clear(buckets, bucketCount);
  end = 1;
  count = 0;
}

export function valueAt(entry: i32): i32 {
  return item(entries, entry + VALUE);
}

export function setValue(entry: i32, value: i32): void {
  setItem(entries, entry + VALUE, value);
}

function listOf(entry: i32): usize {
  return entries + 4 * <usize>(entry + HEADER);
}

function bucketOf(net: i32, known: i32, list: usize, length: i32): i32 {
  let hash = mix(mix(0, net), known);
  for (let at = 0; at < length; at++) hash = mix(hash, item(list, at));
  return hash & (bucketCount - 1);
}

/** The entry for this key, which is UNFINISHED if it is new, or 0 if the budget has run out. */
export function entryFor(net: i32, known: i32, list: usize, length: i32): i32 {
  const bucket = bucketOf(net, known, list, length);
  for (let entry = item(buckets, bucket); entry != 0; entry = item(entries, entry + NEXT)) {
    if (item(entries, entry + NET) != net || item(entries, entry + KNOWN) != known) continue;
    if (item(entries, entry + LENGTH) != length) continue;
    let same = 0;
    while (same < length && item(listOf(entry), same) == item(list, same)) same++;
    if (same == length) return entry;
  }

  const entry = end;
  const needed = entry + HEADER + length;
  if (needed > mostWords) return 0;
  if (needed > capacity) {
    capacity = max(needed, nextCapacity(capacity, mostWords));
    entries = enlarged(entries, end, capacity);
  }
  end = needed;

  setItem(entries, entry + NET, net);
  setItem(entries, entry + KNOWN, known);
  setItem(entries, entry + LENGTH, length);
  setValue(entry, UNFINISHED);
  for (let at = 0; at < length; at++) setItem(listOf(entry), at, item(list, at));
  link(entry, bucket);

  if (++count > bucketCount) rehash();
  return entry;
}

function link(entry: i32, bucket: i32): void {
  setItem(entries, entry + NEXT, item(buckets, bucket));
  setItem(buckets, bucket, entry);
}

function rehash(): void {
  bucketCount *= GROWTH;
  buckets = allocate(bucketCount);
  for (let entry = 1; entry < end; entry += HEADER + item(entries, entry + LENGTH)) {
    const net = item(entries, entry + NET);
    link(entry, bucketOf(net, item(entries, entry + KNOWN), listOf(entry), item(entries, entry + LENGTH)));
  }
}
