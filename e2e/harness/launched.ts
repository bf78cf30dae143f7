import type { Page } from '@playwright/test'

export interface LaunchOptions {
  /** A folder for the profile, and for what the app saves. */
  dir: string
  /** A project to name on the command line. */
  project?: string
}

/** One run of the app. Each host fills this in its own way, so that a spec is the same for both. */
export interface Launched {
  page: Page
  /** Runs an action that opens a file dialog, and chooses these files in it. */
  pick(paths: string[], action: () => Promise<unknown>): Promise<void>
  /** Runs an action that saves or exports, and gives the file's path inside `folder`. */
  save(folder: string, action: () => Promise<unknown>): Promise<string>
  /** Sets the size of the page, in CSS pixels. */
  resize(width: number, height: number): Promise<void>
  /** Ends it as a user would, without saving; or, with `crash`, kills it. */
  stop(how: 'quit' | 'crash'): Promise<void>
}

/** WebGL in software, so that charts are the same with or without a GPU. The rest of the page is far cheaper without it. */
export const SOFTWARE_GL = [
  '--use-gl=angle',
  '--use-angle=swiftshader',
  '--enable-unsafe-swiftshader',
  '--disable-gpu-compositing',
  '--disable-gpu-rasterization',
  '--disable-accelerated-2d-canvas',
]
