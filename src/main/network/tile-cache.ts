import { createHash, randomUUID } from 'node:crypto'
import { mkdir, readdir, readFile, rename, rm, stat, utimes, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { z } from 'zod'

export const MAX_CACHE_BYTES = 500e6
/** What the smallest file takes of a disk. */
const BLOCK_BYTES = 4096

const noteSchema = z.object({
  expiresAtMs: z.number(),
  etag: z.string().optional(),
  lastModified: z.string().optional(),
})

export interface CachedTile extends z.infer<typeof noteSchema> {
  /** Empty where the server said that it has none. */
  bytes: Uint8Array
}

const digestOf = (content: string | Uint8Array): string =>
  createHash('sha256').update(content).digest('hex').slice(0, 32)
const sizeOnDisk = (bytes: number): number => Math.ceil(bytes / BLOCK_BYTES) * BLOCK_BYTES
const ignore = (): null => null

/**
 * Tiles on disk, of which the longest unused go first. A file is a checksum, a line of JSON and the tile, under a hash
 * of its address. Only speed depends on it, so a damaged file or a full disk is a miss and never an error.
 */
export class TileCache {
  /** The size of each file, the longest unused first. It is listed when first needed. */
  private listing: Promise<Map<string, number>> | null = null

  constructor(
    private readonly folder: string,
    private readonly maxBytes = MAX_CACHE_BYTES,
  ) {}

  async get({ href }: URL): Promise<CachedTile | null> {
    const name = digestOf(href)
    const path = join(this.folder, name)
    const file = await readFile(path).catch(ignore)
    if (!file || file.toString('latin1', 0, 32) !== digestOf(file.subarray(32))) return null
    const end = file.indexOf('\n')
    const note = noteSchema.safeParse(JSON.parse(file.toString('utf8', 32, end))).data
    await utimes(path, new Date(), new Date()).catch(ignore)
    if (this.listing) await this.noteUse(name, file.length)
    return note ? { ...note, bytes: new Uint8Array(file.subarray(end + 1)) } : null
  }

  async put({ href }: URL, { bytes, ...note }: CachedTile): Promise<void> {
    const name = digestOf(href)
    const content = Buffer.concat([Buffer.from(`${JSON.stringify(note)}\n`), bytes])
    const draft = join(this.folder, randomUUID())
    try {
      await mkdir(this.folder, { recursive: true, mode: 0o700 })
      await writeFile(draft, [digestOf(content), content])
      await rename(draft, join(this.folder, name))
    } catch {
      return void (await rm(draft, { force: true }).catch(ignore))
    }
    await this.noteUse(name, 32 + content.length)
    const sizes = await this.sizes()
    let excess = (await this.sizeBytes()) - this.maxBytes
    for (const [oldest, size] of sizes) {
      if (excess <= 0) break
      excess -= size
      sizes.delete(oldest)
      await rm(join(this.folder, oldest), { force: true }).catch(ignore)
    }
  }

  async sizeBytes(): Promise<number> {
    let sum = 0
    for (const size of (await this.sizes()).values()) sum += size
    return sum
  }

  async clear(): Promise<void> {
    await rm(this.folder, { recursive: true, force: true, maxRetries: 3 })
    this.listing = null
  }

  private async noteUse(name: string, bytes: number): Promise<void> {
    const sizes = await this.sizes()
    sizes.delete(name)
    sizes.set(name, sizeOnDisk(bytes))
  }

  private sizes(): Promise<Map<string, number>> {
    return (this.listing ??= this.list())
  }

  private async list(): Promise<Map<string, number>> {
    const names = await readdir(this.folder).catch(() => [])
    const files = await Promise.all(
      names.map((name) => stat(join(this.folder, name)).then(({ size, mtimeMs }) => ({ name, size, mtimeMs }), ignore)),
    )
    const found = files.filter((file) => file !== null).sort((a, b) => a.mtimeMs - b.mtimeMs)
    return new Map(found.map(({ name, size }) => [name, sizeOnDisk(size)]))
  }
}
