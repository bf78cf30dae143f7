import { randomUUID } from 'node:crypto'
import { rmSync } from 'node:fs'
import { mkdtemp, rm, stat } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { basename, join, resolve } from 'node:path'
import { z } from 'zod'
import { InputError } from '../../core/common/errors'
import type { FileRef } from '../../core/project/wire/file-kinds'
import { fileError } from '../files/errors'

/** How a route takes a file. Only the id counts: there is no way to name a path. */
export const fileRefSchema = z.object({ id: z.string() })

export interface HeldFile {
  path: string
  name: string
  /** Whether it is a copy that goes when the app ends. */
  temporary: boolean
}

const DOWNLOADS_KEPT = 5
/** At three bytes a character, this is within every file system's 255. */
const MAX_NAME_LENGTH = 80

/** A user's text as one file name that every system accepts. */
export const safeFileName = (name: string): string =>
  name
    .replace(/[\p{Cc}\\/:*?"<>|]/gu, '_')
    .slice(-MAX_NAME_LENGTH)
    .replace(/^[. ]+|[. ]+$/g, '') || 'file'

/** The files that the user has chosen, or that wait to be downloaded, each behind an unguessable id. */
export class FileHandles {
  private readonly chosen = new Map<string, HeldFile>()
  private readonly downloads = new Map<string, string>()
  private readonly scratchFolders: string[] = []

  /** Only for a path that the user gave the host: by a dialog, a drop or the command line. */
  async add(path: string, name = basename(path)): Promise<FileRef> {
    const info = await stat(path).catch((error: unknown) => Promise.reject(fileError(error, 'read', path)))
    if (!info.isFile()) throw new InputError(`${name} is not a file. Choose the files inside a folder, not the folder.`)
    const id = randomUUID()
    const temporary = this.scratchFolders.some((folder) => path.startsWith(folder))
    this.chosen.set(id, { path: resolve(path), name, temporary })
    return { id, name, sizeBytes: info.size }
  }

  readonly resolve = ({ id }: { id: string }): HeldFile => {
    const file = this.chosen.get(id)
    if (!file) throw new InputError('That file is no longer available. Choose it again.')
    return file
  }

  /** What no export may overwrite. */
  get inputPaths(): string[] {
    return [...this.chosen.values()].map(({ path }) => path)
  }

  /** A new path in a private folder, for an upload or a download. */
  async scratchPath(name: string): Promise<string> {
    const folder = await mkdtemp(join(tmpdir(), 'beamscape-'))
    this.scratchFolders.push(folder)
    return join(folder, safeFileName(name))
  }

  /** Only the last few are kept, or a day of saving a large project would fill the disk. */
  offerDownload(scratchPath: string): { id: string; name: string } {
    const id = randomUUID()
    this.downloads.set(id, scratchPath)
    for (const [oldId, oldPath] of [...this.downloads].slice(0, -DOWNLOADS_KEPT)) {
      this.downloads.delete(oldId)
      rm(oldPath).catch(() => undefined)
    }
    return { id, name: basename(scratchPath) }
  }

  downloadPath(id: string): string | undefined {
    return this.downloads.get(id)
  }

  removeScratch(): void {
    for (const folder of this.scratchFolders.splice(0)) rmSync(folder, { recursive: true, force: true })
  }
}
