import { InputError } from '../../core/common/errors'

const REASONS: Record<string, string> = {
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EBUSY: 'another program is using it',
  EDQUOT: 'your disk quota is used up',
  EFBIG: 'it is larger than this disk allows',
  EISDIR: 'it is a folder',
  ELOOP: 'its links form a loop',
  ENAMETOOLONG: 'its name is too long',
  ENOSPC: 'the disk is full',
  ENOTDIR: 'part of its path is not a folder',
  EROFS: 'the disk is read-only',
}

/** A file system's error as a message for the user. Any other error is passed on as it is. */
export function fileError(error: unknown, action: 'read' | 'write', path: string): unknown {
  const { code, syscall } = (error ?? {}) as NodeJS.ErrnoException
  if (!code || !syscall) return error
  const missing = action === 'read' ? 'there is no such file' : 'its folder does not exist'
  const reason = code === 'ENOENT' ? missing : (REASONS[code] ?? `the system reported ${code}`)
  return new InputError(`Cannot ${action} ${path}: ${reason}.`, { cause: error })
}
