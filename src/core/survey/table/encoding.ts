import { InputError } from '../../common/errors'
import { refuseByName } from './file-types'

export interface Encoding {
  name: string
  /** Makes chunks fit for the scanner, which needs separators, digits and line ends to be single ASCII bytes. */
  toScannable(chunk: Uint8Array): Uint8Array
  /** Decodes one cell of the scannable bytes. */
  decode(bytes: Uint8Array): string
}

const startsWith = (bytes: Uint8Array, ...prefix: number[]): boolean => prefix.every((byte, i) => bytes[i] === byte)

/** A few bytes pasted in from a code page don't make a file any less UTF-8. */
function isUtf8(head: Uint8Array): boolean {
  const beyondAscii = new TextDecoder().decode(head, { stream: true }).replace(/[ -~\s]+/g, '')
  return 4 * (beyondAscii.split('\ufffd').length - 1) <= beyondAscii.length
}

/** Text that is mostly ASCII has a zero in every other byte as UTF-16, with or without a byte-order mark. */
function utf16Of(head: Uint8Array): string | null {
  if (startsWith(head, 0xff, 0xfe)) return 'utf-16le'
  if (startsWith(head, 0xfe, 0xff)) return 'utf-16be'
  const zeros = [0, 0]
  const length = Math.min(head.length, 4096)
  for (let i = 0; i < length; i++) if (head[i] === 0) zeros[i % 2]++
  if (Math.max(...zeros) < length / 4 || Math.min(...zeros) > length / 40) return null
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be'
}

/** A code page changes only names, never numbers, so a wrong guess shows in the preview and harms nothing. */
async function codePageOf(head: Uint8Array): Promise<string> {
  const { analyse } = await import('chardet')
  // Digits would drown the few words that tell code pages apart.
  const words = head.filter((byte, i) => byte > 0x40 || head[i - 1] > 0x40).subarray(0, 8192)
  const highRuns = words.filter((byte, i) => byte > 0x7f && words[i + 1] > 0x7f).length
  // Western text has its accents one at a time; other scripts have whole words above ASCII.
  if (highRuns < 2) return 'windows-1252'
  return analyse(words).find(({ name }) => !/^UTF/.test(name) && decoderFor(name))?.name ?? 'windows-1252'
}

function decoderFor(name: string): InstanceType<typeof TextDecoder> | null {
  try {
    return new TextDecoder(name)
  } catch {
    return null
  }
}

/** Finds a file's encoding from its first bytes, unless the user has named one. */
export async function detectEncoding(head: Uint8Array, fileName: string, given: string | null): Promise<Encoding> {
  const utf32 = startsWith(head, 0xff, 0xfe, 0, 0) || startsWith(head, 0, 0, 0xfe, 0xff)
  if (utf32) throw new InputError(`${fileName} is in UTF-32. Save it as UTF-8.`)
  const marked = startsWith(head, 0xef, 0xbb, 0xbf) ? 'utf-8' : utf16Of(head)
  if (!marked && head.subarray(0, 1024).filter((byte) => byte < 9).length > 8) {
    refuseByName(fileName)
    throw new InputError(`${fileName} is not a table of text. Save it as CSV or .xlsx.`)
  }
  const name = marked ?? given ?? (isUtf8(head) ? 'utf-8' : await codePageOf(head))
  const decoder = decoderFor(name)
  if (!decoder) throw new InputError(`"${name}" is not an encoding. Give --encoding a name such as windows-1252.`)
  const utf8 = new TextDecoder()
  const western = new TextDecoder('windows-1252')
  if (decoder.encoding.startsWith('utf-16')) {
    const encoder = new TextEncoder()
    const toScannable = (chunk: Uint8Array): Uint8Array => encoder.encode(decoder.decode(chunk, { stream: true }))
    return { name: decoder.encoding, toScannable, decode: (bytes) => utf8.decode(bytes) }
  }
  const decode = (bytes: Uint8Array): string => {
    const text = decoder.decode(bytes)
    // A file that starts as plain ASCII may turn out to be in a code page.
    return decoder.encoding === 'utf-8' && text.includes('\ufffd') ? western.decode(bytes) : text
  }
  return { name: decoder.encoding, toScannable: (chunk) => chunk, decode }
}
