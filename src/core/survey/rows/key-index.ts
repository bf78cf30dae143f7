/** Numbers the distinct keys it is shown, where a key is a few doubles. A Map would need a string for each. */
export class KeyIndex {
  count = 0
  /** Fill this, then call `id`. */
  readonly key: Float64Array
  private readonly words: Int32Array
  private keys: Int32Array
  /** Open addressing: each slot holds an id plus 1, or 0. At most half are full. */
  private slots = new Int32Array(1024)

  constructor(width: number) {
    this.key = new Float64Array(width)
    this.words = new Int32Array(this.key.buffer)
    this.keys = new Int32Array(512 * this.words.length)
  }

  /** The key's number: that of an equal key seen before, or else the next. */
  id(): number {
    const { key, words } = this
    // −0 and 0 differ in their bits.
    for (let i = 0; i < key.length; i++) key[i] += 0
    const slot = this.slotOf(words, 0)
    if (this.slots[slot] > 0) return this.slots[slot] - 1
    this.keys.set(words, this.count * words.length)
    this.slots[slot] = ++this.count
    if (2 * this.count === this.slots.length) this.grow()
    return this.count - 1
  }

  /** The slot that holds the key at `from[start]`, or the empty one where it belongs. */
  private slotOf(from: Int32Array, start: number): number {
    const { keys, slots } = this
    const width = this.words.length
    let hash = 0
    for (let i = 0; i < width; i++) {
      hash = Math.imul(hash ^ from[start + i], 0x9e3779b1)
      hash ^= hash >>> 15
    }
    for (let slot = hash & (slots.length - 1); ; slot = (slot + 1) & (slots.length - 1)) {
      if (slots[slot] === 0) return slot
      const held = (slots[slot] - 1) * width
      let same = 0
      while (same < width && keys[held + same] === from[start + same]) same++
      if (same === width) return slot
    }
  }

  private grow(): void {
    const keys = new Int32Array(2 * this.keys.length)
    keys.set(this.keys)
    this.keys = keys
    this.slots = new Int32Array(2 * this.slots.length)
    for (let id = 0; id < this.count; id++) this.slots[this.slotOf(keys, id * this.words.length)] = id + 1
  }
}
