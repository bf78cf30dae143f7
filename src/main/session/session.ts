import { EventEmitter } from 'node:events'
import { emptyProject } from '../../core/project/items'
import type { Project } from '../../core/project/types'

/** Where the open project came from. */
export interface ProjectSource {
  name: string
  /** Null while it has no file to be saved to. */
  path: string | null
  /** When the file was last written, as of opening or saving it here. */
  writtenAtMs?: number
}

export const UNTITLED: ProjectSource = { name: 'Untitled', path: null }

const MAX_UNDO_STEPS = 100

/** A state that undo or redo returns to. Projects are immutable, so it shares its arrays with the others. */
interface Step {
  label: string
  project: Project
  /** Names the state, so that undoing back to the saved one clears the modified mark. */
  stamp: symbol
  /** Whether the step changed the page's own state. If not, crossing it leaves the view where the user has it. */
  ofPage: boolean
}

/** The open project, with its history and its modified mark. */
export class Session extends EventEmitter<{ change: [] }> {
  project = emptyProject()
  source = UNTITLED
  /** Counts changes, so that the page can ignore a summary that was overtaken. */
  revision = 0
  /** Counts the projects opened. */
  opened = 0
  /** Counts the times that `view` and `plan` were replaced by other than the page: open, undo and redo. */
  restored = 0
  /** Names the state of the user's work. It changes with every edit, but not with `adjust`. */
  stamp = Symbol()

  private savedStamp: symbol | null = this.stamp
  private undoSteps: Step[] = []
  private redoSteps: Step[] = []
  private lifetime = new AbortController()

  get modified(): boolean {
    return this.stamp !== this.savedStamp
  }

  get undoLabel(): string | null {
    return this.undoSteps.at(-1)?.label ?? null
  }

  get redoLabel(): string | null {
    return this.redoSteps.at(-1)?.label ?? null
  }

  /** Aborts when another project is opened, so that a late result never lands in the wrong one. */
  get closed(): AbortSignal {
    return this.lifetime.signal
  }

  load(project: Project, source: ProjectSource, { modified = false } = {}): void {
    this.lifetime.abort()
    this.lifetime = new AbortController()
    this.project = project
    this.source = source
    this.stamp = Symbol()
    this.savedStamp = modified ? null : this.stamp
    this.undoSteps = []
    this.redoSteps = []
    this.opened++
    this.restored++
    this.changed()
  }

  /** One undo step. If `change` throws, nothing has happened. */
  edit(label: string, change: (project: Project) => Project): void {
    const { project, stamp } = this
    this.project = change(project)
    this.stamp = Symbol()
    const ofPage = this.project.view !== project.view || this.project.plan !== project.plan
    this.undoSteps = [...this.undoSteps.slice(1 - MAX_UNDO_STEPS), { label, project, stamp, ofPage }]
    this.redoSteps = []
    this.changed()
  }

  /** A change that is saved with the project but is not work to lose, such as a selection. */
  adjust(change: (project: Project) => Project): void {
    this.project = change(this.project)
    this.changed()
  }

  undo(): void {
    this.cross(this.undoSteps, this.redoSteps)
  }

  redo(): void {
    this.cross(this.redoSteps, this.undoSteps)
  }

  /** Saves the project as it is now. Edits made while `write` runs stay marked as unsaved. */
  async save(write: (project: Project) => Promise<ProjectSource>): Promise<void> {
    const { stamp, opened } = this
    const source = await write(this.project)
    if (opened !== this.opened) return
    this.savedStamp = stamp
    this.source = source
    this.changed()
  }

  private cross(from: Step[], to: Step[]): void {
    const step = from.pop()
    if (!step) return
    const { project, stamp } = this
    to.push({ ...step, project, stamp })
    this.project = step.ofPage ? step.project : { ...step.project, view: project.view, plan: project.plan }
    this.stamp = step.stamp
    if (step.ofPage) this.restored++
    this.changed()
  }

  private changed(): void {
    this.revision++
    this.emit('change')
  }
}
