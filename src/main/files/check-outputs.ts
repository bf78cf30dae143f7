import { constants } from 'node:fs'
import { access, stat } from 'node:fs/promises'
import { basename, dirname, join } from 'node:path'
import { InputError } from '../../core/common/errors'
import { fileError } from './errors'
import { realPathOf } from './real-path'

type Paths = readonly (string | null | undefined)[]

/** The same for every name of one file: symbolic links, hard links and other spellings. Null for a pipe or device. */
async function identityOf(path: string): Promise<string | null> {
  const info = await stat(path, { bigint: true }).catch(() => null)
  if (info && !info.isFile()) return null
  // Some network disks number every file 0.
  if (info) return info.ino === 0n ? realPathOf(path) : `${info.dev}:${info.ino}`
  return join(await realPathOf(dirname(path)), basename(path))
}

async function checkWritable(path: string): Promise<void> {
  const info = await stat(path).catch(() => null)
  if (info?.isDirectory()) throw new InputError(`Cannot write ${path}: it is a folder. Name a file.`)
  try {
    await access(info ? path : dirname(path), constants.W_OK)
  } catch (error) {
    throw fileError(error, 'write', path)
  }
}

/**
 * Refuses outputs that would overwrite an input or each other, or that can't be written.
 * Call it before the work, so that a mistyped name costs no time. Absent paths are skipped.
 */
export async function checkOutputs(outputs: Paths, inputs: Paths): Promise<void> {
  const taken = new Map<string | null, string>()
  for (const input of inputs) if (input) taken.set(await identityOf(input), `the input ${input}`)
  for (const output of outputs) {
    if (!output) continue
    await checkWritable(output)
    const identity = await identityOf(output)
    const clash = identity && taken.get(identity)
    if (clash) throw new InputError(`Writing ${output} would overwrite ${clash}. Choose another name.`)
    taken.set(identity, `the other output ${output}`)
  }
}
