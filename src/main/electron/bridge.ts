import type { FileRef } from '../../core/project/wire/file-kinds'

export const ADOPT_CHANNEL = 'adopt-dropped-file'

/** All that the preload script gives the page, as `window.desktop`. */
export interface DesktopBridge {
  /** A handle for a dropped `File`, or null if it has no place on disk. The page never sees or supplies the path. */
  adopt(file: File): Promise<FileRef | null>
}
