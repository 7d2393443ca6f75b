import { List } from "./list";
import { reserve } from "./memory";

const HEADER: usize = 16;
/** The runtime refuses a single block of 1 GB. */
const LARGEST_BLOCK: f64 = 5.0e8;

/** Hands out arrays from a few large blocks, and takes them back all at once or in reverse order. */
export class Arena {
  /** The start and the end of each block. */
  private blocks: List<usize> = new List<usize>(32);
  private block: i32 = -2;
  private top: usize = 0;

  /** A block that has to be added holds at least `blockBytes`. */
  constructor(private blockBytes: f64) {}

  /** Adds a block now, so that later use need not. */
  provide(bytes: f64): void {
    const size = usize(min(bytes, LARGEST_BLOCK)) & ~15;
    reserve(f64(size));
    const start = heap.alloc(size);
    this.blocks.push(start);
    this.blocks.push(start + size);
  }

  /** The contents are arbitrary. */
  take<T>(length: i32): StaticArray<T> {
    const bytes = usize(length) * sizeof<T>();
    const span = HEADER + ((bytes + 15) & ~15);
    while (this.block < 0 || this.top + span > this.blocks[this.block + 1]) {
      if (this.block + 2 == this.blocks.length) this.provide(max(this.blockBytes, f64(span)));
      this.block += 2;
      this.top = this.blocks[this.block];
    }
    const array = this.top + HEADER;
    this.top += span;
    // An array keeps its size just before its data, which gives the checked build its bounds.
    store<u32>(array - 4, u32(bytes));
    return changetype<StaticArray<T>>(array);
  }

  mark(): i64 {
    return (i64(this.block) << 32) | i64(this.top);
  }

  /** Takes back all that was handed out since `mark`. */
  release(mark: i64): void {
    this.block = i32(mark >> 32);
    this.top = usize(mark);
  }

  clear(): void {
    this.block = -2;
  }
}
