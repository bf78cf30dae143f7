// Every runtime has these, but their types come only with the DOM's, which the core doesn't use.
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object
  Instance: new (module: object, imports: object) => { exports: WasmLoops }
}
declare const atob: (base64: string) => string

/** What every module of assembly/ exports. */
export interface WasmLoops {
  memory: { buffer: ArrayBuffer; grow(pages: number): number }
}

const PAGE_BYTES = 65_536
const compiled = new Map<string, object>()

/** A new instance, with a memory of its own. Each module is compiled once. */
export function instantiate<Loops extends WasmLoops>(
  base64: string,
  imports: Record<string, Record<string, (value: number) => unknown>> = {},
): Loops {
  const module =
    compiled.get(base64) ?? new WebAssembly.Module(Uint8Array.from(atob(base64), (each) => each.charCodeAt(0)))
  compiled.set(base64, module)
  return new WebAssembly.Instance(module, imports).exports as Loops
}

/** Lays out regions of the given sizes in a memory, which grows to hold them, and returns their addresses. */
export function layOut<Name extends string>(
  { memory }: WasmLoops,
  bytes: Record<Name, number>,
  start = 0,
): Record<Name, number> {
  const at = { ...bytes }
  let end = start
  for (const name in bytes) {
    at[name] = end
    // Whole cache lines, and one more for vector loads that run past the end.
    end += 64 * Math.ceil(bytes[name] / 64) + 64
  }
  const missingBytes = end - memory.buffer.byteLength
  if (missingBytes > 0) memory.grow(Math.ceil(missingBytes / PAGE_BYTES))
  return at
}
