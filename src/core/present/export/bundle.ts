import { zipSync } from 'fflate'
import type { ExportedFile } from './types'

/** A fixed date, so that the same export is the same bytes. */
const STAMP = new Date(2000, 0, 1)

export const zip = (files: Record<string, Uint8Array>): Uint8Array => zipSync(files, { mtime: STAMP })

/** An export and the files that go beside it as one zip, for a host that can hand over only one file. */
export const zipFiles = (stem: string, files: readonly ExportedFile[]): Uint8Array =>
  zip(Object.fromEntries(files.map(({ suffix, bytes }) => [stem + suffix, bytes])))
