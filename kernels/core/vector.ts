import { allocate, allocateZeroed, release, SPAN_BYTES, setSpan } from './memory';

/** A growable array of bytes. */
@unmanaged
export class Vector {
  data: usize;
  length: usize;
  capacity: usize;

  /** Makes room for `extra` more bytes and returns where they go. */
  @inline
  reserve(extra: usize): usize {
    if (this.length + extra >= this.capacity) this.grow(extra);
    return this.data + this.length;
  }

  /** Empties the vector and returns room for `size` bytes. */
  reset(size: usize): usize {
    this.length = 0;
    return this.reserve(size);
  }

  push(value: u32): void {
    store<u32>(this.reserve(4), value);
    this.length += 4;
  }

  pushSpan(start: usize, end: usize): void {
    setSpan(this.reserve(SPAN_BYTES), 0, start, end);
    this.length += SPAN_BYTES;
  }

  get u32Count(): u32 {
    return <u32>(this.length >> 2);
  }

  get spanCount(): u32 {
    return <u32>(this.length / SPAN_BYTES);
  }

  destroy(): void {
    release(this.data);
    release(changetype<usize>(this));
  }

  private grow(extra: usize): void {
    this.capacity = max<usize>(this.length + extra + 256, this.capacity + (this.capacity >> 1));
    const data = allocate(this.capacity);
    memory.copy(data, this.data, this.length);
    release(this.data);
    this.data = data;
  }
}

export function createVector(): Vector {
  return changetype<Vector>(allocateZeroed(offsetof<Vector>()));
}
