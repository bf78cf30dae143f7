const CLEAR = 256
const END = 257
const TABLE_SIZE = 4096

/** TIFF 6.0, section 13. Each entry of the table is a stretch of the output, so damaged data can't make it loop. */
export function decodeLzw(input: Uint8Array, mostBytes: number): Uint8Array<ArrayBuffer> {
  const output = new Uint8Array(mostBytes)
  const starts = new Int32Array(TABLE_SIZE)
  const lengths = new Int32Array(TABLE_SIZE)
  let [written, next, width, lastLength] = [0, END + 1, 9, 0]
  for (let bit = 0; bit + width <= 8 * input.length && written < mostBytes;) {
    const at = Math.floor(bit / 8)
    const code = (((input[at] << 16) | (input[at + 1] << 8) | input[at + 2]) >> (24 - width - (bit % 8))) % (1 << width)
    bit += width
    if (code === END) break
    if (code === CLEAR) {
      ;[next, width, lastLength] = [END + 1, 9, 0]
      continue
    }
    if (lastLength > 0 && next < TABLE_SIZE) {
      starts[next] = written - lastLength
      lengths[next++] = lastLength + 1
      if (next + 1 === 1 << width && width < 12) width++
    }
    if (code >= next) throw new Error('its compressed data is damaged')
    lastLength = code < CLEAR ? 1 : Math.min(lengths[code], mostBytes - written)
    if (code < CLEAR) output[written++] = code
    else for (let i = 0; i < lastLength; i++) output[written++] = output[starts[code] + i]
  }
  return written === mostBytes ? output : output.slice(0, written)
}
