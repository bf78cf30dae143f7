import { randomUUID } from 'node:crypto'
import { EventEmitter } from 'node:events'
import { mkdir, readdir, readFile, rename, rm, stat, utimes } from 'node:fs/promises'
import { join } from 'node:path'
import { z } from 'zod'
import { InputError, messageOf } from '../../core/common/errors'
import { writeAtomic } from '../files/atomic-write'
import { openProjectJob, saveProjectJob } from '../jobs/project'
import type { RunJob } from '../pool/job'
import type { Session } from './session'

/** Unsaved work that an earlier run left behind. */
export interface RecoveryOffer {
  id: string
  name: string
  /** ISO 8601, UTC. */
  savedAt: string
}

const noteSchema = z.object({
  source: z.object({ name: z.string(), path: z.string().nullable(), writtenAtMs: z.number().optional() }),
  savedAt: z.string(),
  pid: z.number(),
})
type Note = z.infer<typeof noteSchema>

const PROJECT_FILE = 'unsaved.beamscape'
const NOTE_FILE = 'note.json'
const FIRST_DELAY_MS = 500
/** A copy waits this many times as long as the last one took, so that a large project isn't written all the time. */
const REST_FACTOR = 5
const HEARTBEAT_MS = 10_000

function isRunning(pid: number): boolean {
  try {
    return pid !== process.pid && process.kill(pid, 0)
  } catch {
    return false
  }
}

/** Keeps a copy of unsaved work in a folder of this run's own, and offers the copies that other runs left. */
export class Recovery extends EventEmitter<{ change: [] }> {
  offers: RecoveryOffer[] = []
  /** Why the last copy could not be written, or null. */
  failure: string | null = null

  private readonly own: string
  private timer: NodeJS.Timeout | undefined
  private lastStamp: symbol | null = null
  private delayMs = FIRST_DELAY_MS
  private queue = Promise.resolve()
  private readonly heartbeat: NodeJS.Timeout

  constructor(
    private readonly folder: string,
    private readonly session: Session,
    private readonly run: RunJob,
  ) {
    super()
    this.own = join(folder, randomUUID())
    session.on('change', this.schedule)
    // After a reboot another program may have a dead run's process id, so a live run also keeps its note fresh.
    const touch = (): unknown => utimes(join(this.own, NOTE_FILE), new Date(), new Date()).catch(() => undefined)
    this.heartbeat = setInterval(touch, HEARTBEAT_MS).unref()
  }

  async findOffers(): Promise<void> {
    const offers: RecoveryOffer[] = []
    for (const id of await readdir(this.folder).catch(() => [])) {
      const note = await this.abandonedNote(id)
      if (note) offers.push({ id, name: note.source.name, savedAt: note.savedAt })
    }
    this.offers = offers.sort((a, b) => b.savedAt.localeCompare(a.savedAt))
    this.emit('change')
  }

  /** Opens an offer as unsaved work. Its copy becomes this run's, so a second crash loses nothing either. */
  async restore(id: string, run: RunJob): Promise<void> {
    const folder = this.folderOf(id)
    const note = await this.abandonedNote(id)
    if (!note) throw new InputError('That work has been recovered or discarded in another window.')
    const project = await run(openProjectJob, { path: join(folder, PROJECT_FILE) })
    this.session.load(project, note.source, { modified: true })
    await this.enqueue(async () => {
      await this.removeOwn()
      await rename(folder, this.own)
      await this.writeNote()
    })
    await this.findOffers()
  }

  async discard(id: string): Promise<void> {
    await rm(this.folderOf(id), { recursive: true, force: true })
    await this.findOffers()
  }

  /** Ends the run: unsaved work stays on offer for the next one, unless the user chose to lose it. */
  async close({ discard }: { discard: boolean }): Promise<void> {
    this.session.off('change', this.schedule)
    clearInterval(this.heartbeat)
    clearTimeout(this.timer)
    await this.enqueue(async () => {
      if (discard || !this.session.modified) await this.removeOwn()
      else if (this.timer || this.failure) await this.writeCopy()
    })
  }

  private readonly schedule = (): void => {
    // A new selection or a pan is not worth writing a large project for.
    const stamp = this.session.modified ? this.session.stamp : null
    if (stamp === this.lastStamp) return
    this.lastStamp = stamp
    if (!this.session.modified) return void this.enqueue(() => this.removeOwn())
    this.timer ??= setTimeout(() => {
      void this.enqueue(async () => {
        this.timer = undefined
        if (this.session.modified) await this.writeCopy()
      })
    }, this.delayMs).unref()
  }

  private async writeCopy(): Promise<void> {
    const started = Date.now()
    await mkdir(this.own, { recursive: true, mode: 0o700 })
    await this.run(saveProjectJob, { path: join(this.own, PROJECT_FILE), project: this.session.project })
    await this.writeNote()
    this.delayMs = Math.max(FIRST_DELAY_MS, REST_FACTOR * (Date.now() - started))
  }

  private writeNote(): Promise<void> {
    const note: Note = { source: this.session.source, savedAt: new Date().toISOString(), pid: process.pid }
    return writeAtomic(join(this.own, NOTE_FILE), JSON.stringify(note))
  }

  private removeOwn(): Promise<void> {
    return rm(this.own, { recursive: true, force: true })
  }

  private enqueue(work: () => Promise<void>): Promise<void> {
    const report = (failure: string | null): void => {
      if (failure === this.failure) return
      this.failure = failure
      this.emit('change')
    }
    this.queue = this.queue.then(work).then(
      () => report(null),
      (error: unknown) => report(messageOf(error)),
    )
    return this.queue
  }

  private folderOf(id: string): string {
    if (!this.offers.some((offer) => offer.id === id)) throw new InputError('There is no such unsaved work.')
    return join(this.folder, id)
  }

  /** The note of a run that has ended; null if the run is alive or left nothing usable. */
  private async abandonedNote(id: string): Promise<Note | null> {
    const file = join(this.folder, id, NOTE_FILE)
    if (join(this.folder, id) === this.own) return null
    try {
      const note = noteSchema.parse(JSON.parse(await readFile(file, 'utf8')))
      const fresh = Date.now() - (await stat(file)).mtimeMs < 3 * HEARTBEAT_MS
      return fresh && isRunning(note.pid) ? null : note
    } catch {
      return null
    }
  }
}
