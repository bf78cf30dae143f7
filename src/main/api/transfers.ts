import { Hono } from 'hono'
import { createReadStream } from 'node:fs'
import { writeFile } from 'node:fs/promises'
import { basename } from 'node:path'
import { Readable } from 'node:stream'
import { messageOf } from '../../core/common/errors'
import { fileError } from '../files/errors'
import type { FileHandles } from '../session/file-handles'

/** Uploads and downloads, streamed so that a file of any size takes no memory. */
export const createTransfers = (files: FileHandles): Hono =>
  new Hono()
    .post('/upload', async (c) => {
      const name = c.req.query('name') ?? 'upload'
      try {
        const path = await files.scratchPath(name)
        await writeFile(path, (c.req.raw.body as AsyncIterable<Uint8Array> | null) ?? '')
        return c.json(await files.add(path, name))
      } catch (error) {
        return c.text(messageOf(fileError(error, 'write', `a temporary copy of ${name}`)), 500)
      }
    })
    .get('/download/:id', (c) => {
      const path = files.downloadPath(c.req.param('id'))
      if (!path) return c.notFound()
      return c.body(Readable.toWeb(createReadStream(path)) as ReadableStream, 200, {
        'Content-Type': 'application/octet-stream',
        'Content-Disposition': `attachment; filename*=UTF-8''${encodeURIComponent(basename(path)).replaceAll("'", '%27')}`,
      })
    })
