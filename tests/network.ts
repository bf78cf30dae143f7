import { createRng } from '../src/core/common/random'
import { csv } from './survey-files'

/** Two masts in local metres: three sectors of node 1 on one channel, and an omnidirectional cell on another. */
export const CELLS = [
  { node: 1, cell: 1, x: 150, y: 200, azimuthDeg: 0, channel: 1300 },
  { node: 1, cell: 2, x: 150, y: 200, azimuthDeg: 120, channel: 1300 },
  { node: 1, cell: 3, x: 150, y: 200, azimuthDeg: 240, channel: 1300 },
  { node: 2, cell: 1, x: 480, y: 380, azimuthDeg: null, channel: 6300 },
].map((each) => ({ ...each, name: `${each.node}-${each.cell}`, z: 25 }))

/** The mean power of a cell: an exponent of 3, a 65° lobe, and above the mast a loss of 0.4 dB a degree. */
export function trueDbm(cell, { x, y, z }) {
  const [dx, dy, dz] = [x - cell.x, y - cell.y, z - cell.z]
  const offDeg =
    cell.azimuthDeg === null ? 0 : (((Math.atan2(dx, dy) * 180) / Math.PI - cell.azimuthDeg + 900) % 360) - 180
  const upDeg = Math.max(0, (Math.atan2(dz, Math.hypot(dx, dy)) * 180) / Math.PI)
  return -15 - 30 * Math.log10(Math.hypot(dx, dy, dz)) - Math.min(20, 12 * (offDeg / 65) ** 2) - 0.4 * upDeg
}

/** Readings of each cell at random spots of 600 × 600 m, with 3 dB of scatter. */
export function readings({ spots = 150, seed = 1, cells = CELLS, altitudesM = null } = {}) {
  const rng = createRng(seed)
  return Array.from({ length: spots }).flatMap(() => {
    const at = {
      x: 600 * rng.uniform(),
      y: 600 * rng.uniform(),
      z: altitudesM ? altitudesM[0] + (altitudesM[1] - altitudesM[0]) * rng.uniform() : 1.5,
    }
    return cells.map((cell) => ({ cell, at, dbm: trueDbm(cell, at) + 3 * rng.normal() }))
  })
}

/** The strongest of some cells, with 2 dB of scatter, every 10 m along streets that are 100 m apart. */
export function servingDrive(cells, dbmOf = trueDbm) {
  const rng = createRng(1)
  return Array.from({ length: 360 }, (_, i) => {
    const [street, step] = [Math.floor(i / 60), i % 60]
    const at = { x: 5 + 10 * (street % 2 ? 59 - step : step), y: 50 + 100 * street, z: 1.5 }
    const cell = cells.reduce((best, each) => (dbmOf(each, at) > dbmOf(best, at) ? each : best))
    return { cell, at, dbm: dbmOf(cell, at) + 2 * rng.normal() }
  })
}

export const table = (header: string, rows) => csv([header.split(','), ...rows])

/** As a phone logs them: with no site position. */
export const phoneLog = (rows = readings()) =>
  table(
    'x,y,rx_z,eNodeB,CellID,EARFCN,RSRP',
    rows.map(({ cell, at, dbm }) => [at.x, at.y, at.z, cell.node, cell.cell, cell.channel, dbm.toFixed(1)]),
  )

/** An MSI file of a 65° sector with a 10° vertical lobe, tilted down electrically. */
export function msiText({ gain = '17 dBi', tiltDeg = 0, stepDeg = 1 } = {}) {
  const cut = (centreDeg, widthDeg) =>
    Array.from({ length: 360 / stepDeg }, (_, i) => {
      const offDeg = ((i * stepDeg - centreDeg + 540) % 360) - 180
      return `${i * stepDeg} ${Math.min(25, 12 * (offDeg / widthDeg) ** 2).toFixed(2)}`
    })
  const count = 360 / stepDeg
  return [
    'NAME Panel 65',
    'FREQUENCY 1800',
    `GAIN ${gain}`,
    `HORIZONTAL ${count}`,
    ...cut(0, 65),
    `VERTICAL ${count}`,
    ...cut(tiltDeg, 10),
    '',
  ].join('\n')
}
