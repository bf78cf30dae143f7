import { execFileSync } from 'node:child_process'
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterAll, expect } from 'vitest'
import { inlineContext } from '../src/core/common/context'
import { InputError } from '../src/core/common/errors'
import { createRng, type Rng } from '../src/core/common/random'
import { groundJob } from '../src/main/jobs/ground'

export const square = (halfM: number, x = 0, y = 0) => ({
  minX: x - halfM,
  minY: y - halfM,
  maxX: x + halfM,
  maxY: y + halfM,
})

/** Cut short in every fifth round, and otherwise with up to four bytes changed. */
export function damaged(whole: Uint8Array, round: number, rng: Rng) {
  const bytes = Buffer.from(round % 5 === 0 ? whole.subarray(0, rng.index(whole.length)) : whole)
  // Every second round strikes the header.
  const reach = round % 2 ? Math.min(bytes.length, 400) : bytes.length
  for (let hit = 0; hit < round % 5; hit++)
    bytes[rng.index(reach)] = [0, 255, 48 + rng.index(10), rng.index(256)][rng.index(4)]
  return bytes
}

/** A folder that is removed after the test file, and the ground job run on files in it. */
export function groundFolder() {
  const dir = mkdtempSync(join(tmpdir(), 'beamscape-'))
  afterAll(() => rmSync(dir, { recursive: true, force: true }))
  const fileOf = (name: string) => ({ name, path: join(dir, name) })
  const bytesOf = (name: string) => readFileSync(join(dir, name))

  function write(name: string, content: string | Uint8Array) {
    writeFileSync(join(dir, name), content)
    return name
  }

  function gdal(line: string, ...more: string[]) {
    const [program, ...args] = line.split(' ')
    return execFileSync(program, [...args, ...more], { cwd: dir, encoding: 'utf8', stdio: 'pipe' })
  }

  const read = async ({ terrain = [], buildings = [], on = null, crs = null }) =>
    groundJob.run(
      {
        terrain: terrain.map(fileOf),
        buildings: buildings.map(fileOf),
        on: on && { subject: 'the survey', ...on },
        crs,
      },
      inlineContext,
    )

  /** Damages a file in seeded ways. Each must give a result for `check`, or a message for the user. */
  async function mutate(name: string, request: object, check: (ground) => void, rounds = 30) {
    const [whole, rng] = [bytesOf(name), createRng(7)]
    let refused = 0
    for (let round = 0; round < rounds; round++) {
      write(name, damaged(whole, round, rng))
      await read(request).then(check, (error) => {
        expect(error, `round ${round}: ${error.stack}`).toBeInstanceOf(InputError)
        refused++
      })
    }
    write(name, whole)
    expect(refused).toBeGreaterThan(0)
  }

  return { fileOf, bytesOf, write, gdal, read, mutate }
}

export function asciiGrid({ west, south, cell, columns, rows }, heightAt: (x: number, y: number) => number | string) {
  const header = `ncols ${columns}\nnrows ${rows}\nxllcorner ${west}\nyllcorner ${south}\ncellsize ${cell}\nNODATA_value -9999\n`
  const line = (row: number) =>
    Array.from({ length: columns }, (_, column) =>
      heightAt(west + (column + 0.5) * cell, south + (rows - row - 0.5) * cell),
    )
  return header + Array.from({ length: rows }, (_, row) => `${line(row).join(' ')}\n`).join('')
}
