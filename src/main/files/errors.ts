import { InputError } from '../../core/common/errors'

const REASONS: Record<string, string> = {
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EBUSY: 'another program is using it. Close it there, and try again',
  EDQUOT: 'your disk quota is used up',
  EFBIG: 'it is larger than this disk allows',
  EISDIR: 'it is a folder',
  ELOOP: 'its links form a loop',
  ENAMETOOLONG: 'its name is too long',
  ENOSPC: 'the disk is full',
  ENOTDIR: 'part of its path is not a folder',
  EROFS: 'the disk is read-only',
}

/** Windows refuses to replace an open file with the code that it also gives for a lack of rights. */
const HELD_ON_WINDOWS =
  'another program, such as Excel or QGIS, is using it, or you may not replace it. Close it there, or choose another name'

function reasonFor(code: string, syscall: string, action: 'read' | 'write'): string {
  if (code === 'ENOENT') return action === 'read' ? 'there is no such file' : 'its folder does not exist'
  if (code === 'EPERM' && syscall === 'rename' && process.platform === 'win32') return HELD_ON_WINDOWS
  return REASONS[code] ?? `the system reported ${code}`
}

/** A file system's error as a message for the user. Any other error is passed on as it is. */
export function fileError(error: unknown, action: 'read' | 'write', path: string): unknown {
  const { code, syscall } = (error ?? {}) as NodeJS.ErrnoException
  if (!code || !syscall) return error
  return new InputError(`Cannot ${action} ${path}: ${reasonFor(code, syscall, action)}.`, { cause: error })
}
