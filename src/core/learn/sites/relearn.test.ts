import { expect, test } from 'vitest'
import { train } from '../../../../tests/fitting'
import { CELLS, phoneLog, readings } from '../../../../tests/network'
import { load } from '../../../../tests/survey-files'
import { inlineContext } from '../../common/context'
import { createRng } from '../../common/random'
import { editSites } from '../../survey/sites/edit'
import { locateSites } from './locate'

/** How far the held-out prediction of one link moves, when that link alone reads 30 dB more. */
async function pullDb(rows, prepare) {
  const heldOutOf = async (logged) => {
    const { validation } = await train(await prepare((await load(phoneLog(logged))).survey), { cellM: 40 })
    return validation.heldOut
  }
  const before = await heldOutOf(rows)
  const [link] = before.link
  const after = await heldOutOf(rows.map((row, i) => (i === link ? { ...row, dbm: row.dbm + 30 } : row)))
  const at = after.link.indexOf(link)
  expect(at).toBeGreaterThanOrEqual(0)
  return ['predictedDb', 'knnDb'].map((method) => after[method][at] - before[method][0])
}

test('a held-out reading does not reach its own prediction through its sector', async () => {
  const cells = CELLS.slice(0, 3)
  const edits = cells.map(({ name, x, y, azimuthDeg }) => ({ name, x, y, azimuthDeg }))
  const pulls = await pullDb(readings({ spots: 32, cells }), (survey) => editSites(survey, edits))
  for (const db of pulls) expect(Math.abs(db)).toBeLessThan(0.5)
})

test('masts located from a few readings report an error that holds for other readings', async () => {
  const rng = createRng(3)
  // The readings are noise alone, so no position can predict one better than its 8 dB.
  const rows = Array.from({ length: 240 }, (_, i) => {
    const node = i % 40
    const at = {
      x: 300 * (node % 7) + 400 * rng.uniform(),
      y: 300 * Math.floor(node / 7) + 400 * rng.uniform(),
      z: 1.5,
    }
    return { cell: { node: 1 + node, cell: 1, channel: 1300 }, at, dbm: -90 + 8 * rng.normal() }
  })
  const { validation } = await train(await locateSites((await load(phoneLog(rows))).survey, inlineContext), {
    cellM: 40,
  })
  expect(validation.rmseDb).toBeGreaterThan(8)
})
