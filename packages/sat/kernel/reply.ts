// Lists pass between the kernel and its caller through one buffer. A routine that fills it returns their length.
import { Ints, List, withRoom } from "./arrays";

export const reply = new List();

/** The address of `reply`, with room for so many numbers. */
export function replyAt(room: i32): Ints {
  reply.items = withRoom(reply.items, room);
  return reply.items;
}
