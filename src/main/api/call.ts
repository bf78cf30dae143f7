import { existsSync } from 'node:fs'
import { basename, extname } from 'node:path'
import { InputError } from '../../core/common/errors'
import type { ExportedFile } from '../../core/present/export/types'
import { addItem, reviseItem, type Content } from '../../core/project/items'
import type { Item, ItemKind } from '../../core/project/types'
import { writeAtomic } from '../files/atomic-write'
import { checkOutputs } from '../files/check-outputs'
import { saveExport } from '../files/save-export'
import { bundleJob } from '../jobs/bundle'
import type { RunJob } from '../pool/job'
import { safeFileName, type FileHandles } from '../session/file-handles'
import type { Profile } from '../session/profile'
import type { Session } from '../session/session'
import type { Backend } from './backend'
import type { Message } from './route'

/** The file that was written or downloaded; null if the user dismissed the dialog. */
export type Saved = { name: string } | null

type Output = string | Uint8Array | ExportedFile[]

interface Placing {
  name: string
  inputs?: Item[]
  /** An item that takes the content in place of a new one. */
  replaceId?: string | null
}

/** What a route works with while it answers one request. */
export class Call {
  readonly session: Session
  readonly profile: Profile
  readonly files: FileHandles

  constructor(
    readonly backend: Backend,
    /** Aborts when the page cancels or goes away. */
    readonly signal: AbortSignal = new AbortController().signal,
    readonly send: (message: Message) => void = () => undefined,
  ) {
    this.session = backend.session
    this.profile = backend.profile
    this.files = backend.files
  }

  /** Runs work with a signal that aborts when the page cancels, or when another project is opened. */
  async whileWanted<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
    const stop = new AbortController()
    const abort = (): void => stop.abort()
    const causes = [this.signal, this.session.closed]
    for (const cause of causes) cause.addEventListener('abort', abort)
    if (this.signal.aborted) abort()
    try {
      return await work(stop.signal)
    } finally {
      for (const cause of causes) cause.removeEventListener('abort', abort)
    }
  }

  /** Runs a job in the pool for as long as it is wanted, with its progress going to the page. */
  readonly run: RunJob = (job, input, options) => {
    const onProgress = (fraction: number, stage: string): void => this.send({ kind: 'progress', fraction, stage })
    return this.whileWanted((signal) => this.backend.run(job, input, { onProgress, ...options, signal }))
  }

  /** Puts content into the project as one undo step, and gives its item's id. */
  put<Kind extends ItemKind>(label: string, kind: Kind, content: Content<Kind>, placing: Placing): { id: string } {
    const { name, inputs, replaceId } = placing
    if (replaceId) {
      this.session.edit(label, (project) => reviseItem(project, kind, replaceId, content, inputs))
      return { id: replaceId }
    }
    const { project, item } = addItem(this.session.project, kind, name, content, inputs)
    this.session.edit(label, () => project)
    return { id: item.id }
  }

  /** Hands the user a file: to the place they choose in the desktop app, or as a download in a browser. */
  async save(suggestedName: string, produce: () => Output | Promise<Output>): Promise<Saved> {
    const name = safeFileName(suggestedName)
    const extension = extname(name)
    const filesOf = async (): Promise<ExportedFile[]> => {
      const output = await produce()
      if (Array.isArray(output)) return output
      return [{ suffix: extension, bytes: typeof output === 'string' ? Buffer.from(output) : output }]
    }
    if (!this.backend.dialogs) return this.download(basename(name, extension), await filesOf())

    const path = await this.askWhereToSave(name)
    if (!path) return null
    const inputs = [...this.files.inputPaths, this.session.source.path]
    await checkOutputs([path], inputs)
    await saveExport(path, await filesOf(), inputs)
    return { name: basename(path) }
  }

  /** The native dialog's answer, with the extension that Linux dialogs don't add. */
  async askWhereToSave(suggestion: string): Promise<string | null> {
    const path = (await this.backend.dialogs?.save(suggestion)) ?? null
    if (!path || extname(path) !== '') return path
    const completed = path + extname(suggestion)
    // The dialog has not asked about replacing this one.
    if (existsSync(completed)) throw new InputError(`${completed} exists. To replace it, choose it in the dialog.`)
    return completed
  }

  private async download(stem: string, files: ExportedFile[]): Promise<Saved> {
    const { suffix, bytes } =
      files.length === 1 ? files[0] : { suffix: '.zip', bytes: await this.run(bundleJob, { stem, files }) }
    const path = await this.files.scratchPath(stem + suffix)
    await writeAtomic(path, bytes)
    this.send({ kind: 'download', ...this.files.offerDownload(path) })
    return { name: basename(path) }
  }
}
