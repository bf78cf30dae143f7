declare module 'saxen' {
  type Decode = (text: string) => string
  export class Parser {
    on(event: 'openTag', handle: (tag: string, attributes: () => Record<string, string>, decode: Decode) => void): void
    on(event: 'text', handle: (value: string, decode: Decode) => void): void
    on(event: 'closeTag' | 'cdata', handle: (value: string) => void): void
    /** Throws on malformed XML. */
    parse(xml: string): void
  }
}
