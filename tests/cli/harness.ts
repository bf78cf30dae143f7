import { spawnSync } from 'node:child_process'
import { existsSync, mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { afterAll, expect } from 'vitest'

export const CLI = resolve(import.meta.dirname, '../../out/main/cli.js')

/**
 * A folder that is removed after the test file, and the built CLI run inside it. Call it at the file's top level.
 * `oneThread` is for small files, on which starting a helper takes longer than the work.
 */
export function workspace({ oneThread = false } = {}) {
  if (!existsSync(CLI)) throw new Error('The CLI tests run the built program: run `npm run build` first.')
  const dir = mkdtempSync(join(tmpdir(), 'beamscape-'))
  afterAll(() => rmSync(dir, { recursive: true, force: true }))

  function run(...args: string[]) {
    const options = { cwd: dir, encoding: 'utf8', maxBuffer: 2 ** 28 } as const
    const { status, stdout, stderr } = spawnSync(
      process.execPath,
      [CLI, ...args, ...(oneThread ? ['--threads', '1'] : [])],
      options,
    )
    return { status, stdout, stderr }
  }

  /** Runs a command that must succeed, and gives its `--json` object. */
  function json(...args: string[]) {
    const { status, stdout, stderr } = run(...args, '--json')
    expect(status, stderr).toBe(0)
    return JSON.parse(stdout)
  }

  /** Runs a command that must fail with a status and no stack trace, and gives its message. */
  function refusal(expectedStatus: 1 | 2, ...args: string[]) {
    const { status, stdout, stderr } = run(...args)
    expect(status, stderr).toBe(expectedStatus)
    expect(stdout).toBe('')
    expect(stderr).not.toMatch(/^\s+at /m)
    expect(stderr.match(/^error: /gm)).toHaveLength(1)
    return stderr
  }

  return { dir, path: (name: string) => join(dir, name), run, json, refusal }
}

/** A page without its pictures, whose base64 spells "NaN" about once in 260 kB. */
export const wordsOf = (page: string) => page.replace(/base64,[^"]*/g, '')
