import { realpath as walkLinks } from 'node:fs'
import { realpath } from 'node:fs/promises'
import { resolve } from 'node:path'
import { promisify } from 'node:util'

/**
 * The path with its links followed, as far as that can be known. The system's own call fails on some of Windows's
 * virtual drives, such as RAM disks, where Node's walk along the path still works.
 */
export const realPathOf = (path: string): Promise<string> =>
  realpath(path)
    .catch(() => promisify(walkLinks)(path))
    .catch(() => resolve(path))
