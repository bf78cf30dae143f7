import { EventEmitter } from 'node:events'
import { readFileSync } from 'node:fs'
import { copyFile, mkdir } from 'node:fs/promises'
import { homedir } from 'node:os'
import { join, resolve } from 'node:path'
import { z } from 'zod'
import { panelsSchema } from '../../core/project/wire/panels'
import { decodeText } from '../../core/world/source-file'
import { writeAtomic } from '../files/atomic-write'
import { networkPreferences } from '../network/settings'

export const themeSchema = z.enum(['system', 'light', 'dark'])
export type Theme = z.infer<typeof themeSchema>

/** A damaged entry falls back to its default: no preference is worth failing to start for. */
const preferencesSchema = z.looseObject({
  theme: themeSchema.catch('system'),
  window: z
    .object({ x: z.number(), y: z.number(), width: z.number(), height: z.number(), maximized: z.boolean() })
    .nullable()
    .catch(null),
  panels: panelsSchema.catch({}),
  /** Newest first. */
  recents: z.array(z.object({ id: z.string(), path: z.string(), usedAt: z.string() })).catch([]),
  /** Where the last file dialog ended. */
  folder: z.string().nullable().catch(null),
  /** Import options by the name the user gave them. The importer checks them when they are used. */
  mappings: z.array(z.object({ name: z.string(), options: z.unknown() })).catch([]),
  ...networkPreferences,
})
export type Preferences = z.infer<typeof preferencesSchema>

/** The folder that Electron would choose, so that both hosts share it. */
export function profileFolder({ env, platform } = process): string {
  if (env.BEAMSCAPE_PROFILE) return resolve(env.BEAMSCAPE_PROFILE)
  if (platform === 'win32') return join(env.APPDATA ?? join(homedir(), 'AppData', 'Roaming'), 'Beamscape')
  if (platform === 'darwin') return join(homedir(), 'Library', 'Application Support', 'Beamscape')
  return join(env.XDG_CONFIG_HOME || join(homedir(), '.config'), 'Beamscape')
}

/** What the app remembers between launches, apart from projects. */
export class Profile extends EventEmitter<{ change: [] }> {
  preferences: Preferences
  private readonly file: string
  private lastWrite = Promise.resolve()

  constructor(readonly folder: string) {
    super()
    this.file = join(folder, 'settings.json')
    this.preferences = this.read() ?? preferencesSchema.parse({})
  }

  /** Applies a change to what is on disk now, since a desktop app and a browser host may be running together. */
  update(change: (preferences: Preferences) => Partial<Preferences>): Promise<void> {
    const write = this.lastWrite.then(async () => {
      const stored = this.read()
      const current = stored ?? this.preferences
      this.preferences = { ...current, ...change(current) }
      this.emit('change')
      await mkdir(this.folder, { recursive: true, mode: 0o700 })
      // The file may be edited by hand, and one slip must not cost all that it holds.
      if (!stored) await copyFile(this.file, join(this.folder, 'settings.damaged.json')).catch(() => undefined)
      await writeAtomic(this.file, JSON.stringify(this.preferences, null, 2))
    })
    this.lastWrite = write.catch(() => undefined)
    return write
  }

  /** Like `update`, for what the user didn't ask to keep: a read-only profile must not fail their work. */
  note(change: (preferences: Preferences) => Partial<Preferences>): Promise<void> {
    return this.update(change).catch(() => undefined)
  }

  private read(): Preferences | null {
    try {
      return preferencesSchema.parse(JSON.parse(decodeText(readFileSync(this.file))))
    } catch {
      return null
    }
  }
}
