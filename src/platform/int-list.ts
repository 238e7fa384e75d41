/** A growing list of 32-bit integers, kept outside the heap that the garbage collector walks. */
export class IntList {
  /** Longer than the list, and replaced as it grows. */
  items = new Int32Array(8);
  length = 0;

  push(item: number): void {
    if (this.length === this.items.length) {
      const items = new Int32Array(Math.ceil(this.length * 1.5));
      items.set(this.items);
      this.items = items;
    }
    this.items[this.length++] = item;
  }
}
