const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' }

/** Text as it may stand in XML or HTML, in content or in an attribute. Characters XML forbids become spaces. */
export const escapeXml = (text: string): string =>
  text
    .replace(/[&<>"']/g, (mark) => ENTITIES[mark])
    .replace(/[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, ' ')

/** UTF-8 of a text given in pieces, which may together be too long for one string. */
export function utf8(pieces: string | Iterable<string>): Uint8Array {
  const encoder = new TextEncoder()
  const parts = Array.from(typeof pieces === 'string' ? [pieces] : pieces, (piece) => encoder.encode(piece))
  const bytes = new Uint8Array(parts.reduce((length, part) => length + part.length, 0))
  let at = 0
  for (const part of parts) {
    bytes.set(part, at)
    at += part.length
  }
  return bytes
}
