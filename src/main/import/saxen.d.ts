declare module 'saxen' {
  export class Parser {
    on(event: 'openTag', handle: (tag: string, attributes: () => Record<string, string>) => void): void
    on(event: 'closeTag' | 'text', handle: (value: string) => void): void
    /** Throws on malformed XML. */
    parse(xml: string): void
  }
}
