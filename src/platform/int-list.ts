/** A growing list of 32-bit integers, kept outside the heap that the garbage collector walks. */
export class IntList {
  /** Longer than the list, and replaced as it grows. */
  items: Int32Array;
  length = 0;

  constructor(room = 0) {
    this.items = new Int32Array(Math.max(room, 8));
  }

  push(item: number): void {
    if (this.length === this.items.length) {
      const items = new Int32Array(Math.ceil(this.length * 1.5));
      items.set(this.items);
      this.items = items;
    }
    this.items[this.length++] = item;
  }
}
