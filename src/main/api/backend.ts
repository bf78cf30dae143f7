import { EventEmitter } from 'node:events'
import { join } from 'node:path'
import { version } from '../../../package.json'
import type { Command } from '../../core/project/wire/commands'
import type { FileKind } from '../../core/project/wire/file-kinds'
import { Network } from '../network/network'
import { networkState, type NetworkState } from '../network/state'
import type { Transport } from '../network/transport'
import type { RunJob } from '../pool/job'
import { FileHandles } from '../session/file-handles'
import type { Panels } from '../../core/project/wire/panels'
import type { Profile, Theme } from '../session/profile'
import { listRecents, type RecentProject } from '../session/recents'
import { Recovery, type RecoveryOffer } from '../session/recovery'
import { Session } from '../session/session'

/** With their `Transport`, all that the hosts do differently. A dismissed dialog gives no path. */
export interface NativeDialogs {
  open(kind: FileKind, multiple: boolean): Promise<string[]>
  /** `suggestion` is a file name or a whole path. */
  save(suggestion: string): Promise<string | null>
}

/** What the page shows that is not part of the project. */
export interface AppState {
  host: 'electron' | 'browser'
  version: string
  theme: Theme
  panels: Panels
  recents: RecentProject[]
  recoveries: RecoveryOffer[]
  /** Why unsaved work is not being copied for recovery, or null if it is. */
  recoveryFailure: string | null
  network: NetworkState
}

/** Everything behind the API: one per launch, in either host. */
export class Backend {
  readonly session = new Session()
  readonly files = new FileHandles()
  readonly recovery: Recovery
  readonly network: Network
  private readonly commands = new EventEmitter<{ command: [Command] }>()
  private readonly waitingCommands: Command[] = []

  constructor(
    readonly profile: Profile,
    readonly run: RunJob,
    /** Null in a browser, where files are uploaded and downloaded. */
    readonly dialogs: NativeDialogs | null,
    transport: Transport,
  ) {
    this.network = new Network(profile, transport)
    this.recovery = new Recovery(join(profile.folder, 'recovery'), this.session, run)
    // Each open page listens, and a user may open any number of tabs.
    for (const emitter of [this.session, this.recovery, this.commands, profile]) emitter.setMaxListeners(0)
  }

  get state(): AppState {
    return {
      host: this.dialogs ? 'electron' : 'browser',
      version,
      theme: this.profile.preferences.theme,
      panels: this.profile.preferences.panels,
      recents: listRecents(this.profile),
      recoveries: this.recovery.offers,
      recoveryFailure: this.recovery.failure,
      network: networkState(this.profile),
    }
  }

  /** Passes a command to the page, or keeps it until one is listening. */
  command(command: Command): void {
    if (!this.commands.emit('command', command)) this.waitingCommands.push(command)
  }

  /** Returns the function that stops listening. */
  onCommand(listener: (command: Command) => void): () => void {
    this.commands.on('command', listener)
    this.waitingCommands.splice(0).forEach(listener)
    return () => this.commands.off('command', listener)
  }

  async close(options: { discard: boolean }): Promise<void> {
    await this.recovery.close(options)
    this.files.removeScratch()
  }
}
