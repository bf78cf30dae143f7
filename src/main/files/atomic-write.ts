import { randomBytes } from 'node:crypto'
import { constants } from 'node:fs'
import { access, open, readdir, rename, rm, stat, writeFile } from 'node:fs/promises'
import { basename, dirname, join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { fileError } from './errors'
import { realPathOf } from './real-path'

type Piece = string | Uint8Array
export type FileContent = Piece | Iterable<Piece> | AsyncIterable<Piece>

/** A draft untouched for this long belongs to a save that was killed. */
const ABANDONED_MS = 10 * 60_000

/**
 * Replaces a file so that a crash or a full disk leaves the old content or the new, whole: the content goes to a
 * draft beside it, reaches the disk, and only then takes the file's name.
 */
export async function writeAtomic(path: string, content: FileContent): Promise<void> {
  try {
    const existing = await stat(path).catch(() => null)
    // A pipe or a device, such as /dev/stdout, can't be replaced.
    if (existing && !existing.isFile()) return await writeFile(path, content)
    if (existing) await access(path, constants.W_OK)
    // Saving through a symbolic link keeps the link.
    await replace(existing ? await realPathOf(path) : path, content, existing?.mode)
  } catch (error) {
    throw fileError(error, 'write', path)
  }
}

async function replace(target: string, content: FileContent, mode: number | undefined): Promise<void> {
  const folder = dirname(target)
  const prefix = `.${basename(target).slice(0, 50)}.`
  await removeAbandonedDrafts(folder, prefix)
  const draft = join(folder, `${prefix}${randomBytes(6).toString('hex')}.draft`)
  const file = await open(draft, 'wx', mode)
  try {
    try {
      // The umask has cut the mode. Some disks, such as FAT, have no modes to set.
      if (mode !== undefined) await file.chmod(mode).catch(() => undefined)
      await writeFile(file, content)
      await file.sync()
    } finally {
      await file.close()
    }
    await renamePatiently(draft, target)
  } catch (error) {
    await rm(draft, { force: true })
    throw error
  }
  await syncFolder(folder)
}

/** On Windows a virus scanner or an indexer may hold a new file for a moment. */
async function renamePatiently(from: string, to: string): Promise<void> {
  for (let waitMs = 20; ; waitMs *= 2) {
    try {
      return await rename(from, to)
    } catch (error) {
      if (process.platform !== 'win32' || waitMs > 1000) throw error
      await sleep(waitMs)
    }
  }
}

/** Makes the rename survive a power cut, where the system can: Windows can't open a folder. */
async function syncFolder(folder: string): Promise<void> {
  const handle = await open(folder, 'r').catch(() => null)
  await handle?.sync().catch(() => undefined)
  await handle?.close()
}

async function removeAbandonedDrafts(folder: string, prefix: string): Promise<void> {
  for (const name of await readdir(folder).catch(() => [])) {
    if (!name.startsWith(prefix) || !/^[0-9a-f]{12}\.draft$/.test(name.slice(prefix.length))) continue
    const draft = join(folder, name)
    const info = await stat(draft).catch(() => null)
    if (info && Date.now() - info.mtimeMs > ABANDONED_MS) await rm(draft).catch(() => undefined)
  }
}
