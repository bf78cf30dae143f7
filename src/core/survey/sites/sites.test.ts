import { describe, expect, it } from 'vitest'
import { CELLS, msiText, phoneLog, readings, table } from '../../../../tests/network'
import { load, source } from '../../../../tests/survey-files'
import { InputError } from '../../common/errors'
import { createRng } from '../../common/random'
import { readMsi } from '../../radio/msi'
import { pointAt } from '../../world/links'
import { importOptionsSchema } from '../options'
import { importPairs } from '../queries'
import { surveySchema } from '../schema'
import { applySiteList } from './apply-list'
import { addPatterns, editSites, removeSite } from './edit'
import { listSites } from './network'

const log = phoneLog(readings({ spots: 20 }))
const LIST = 'eNodeB,CellID,x,y,height,Azimuth,RS Power (dBm),Frequency (MHz),Mech tilt,Antenna,EIRP'
const list = (cells = CELLS) =>
  source(
    table(
      LIST,
      cells.map((c) => [
        c.node,
        c.cell,
        c.x,
        c.y,
        30,
        c.azimuthDeg ?? '',
        12 + c.cell,
        1815,
        2,
        c.node === 1 ? 'Panel.msi' : '',
        60,
      ]),
    ),
    'sites',
  )
const { survey: bare } = await load(log)

describe('a log with no transmitter', () => {
  it('lists its cells by node and id, each with its channel and no position', async () => {
    expect(listSites(bare)).toMatchObject(
      CELLS.map(({ name, channel }) => ({ name, carrier: String(channel), position: 'unknown', links: 20 })),
    )
    expect((await load(log)).warnings.join()).not.toContain('mixed')
    expect(surveySchema.parse(bare).network).toEqual(bare.network)
  })

  it('tells a PCI apart by its channel, and drops a row with no cell', async () => {
    const rows = [7, 7, '', 2147483647].map((pci, i) => [10 * i, 5, pci, 100 + i, -80 - i])
    const { survey, dropped } = await load(table('x,y,PCI,EARFCN,RSRP', rows))
    expect([survey.txIds.names, dropped]).toEqual([['7@100', '7@101'], { 'missing cell id': 2 }])
  })

  it('takes no controller of a 3G log for a mast', async () => {
    const { survey } = await load(
      table('x,y,Node,CellID,NetworkTech,Level', [
        [0, 0, 8, 1, '3G', -80],
        [9, 9, 21, 1, '4G', -90],
      ]),
    )
    expect(survey.network.sites.map(({ node }) => node)).toEqual([null, '21'])
  })
})

describe('a site list', () => {
  const first = {
    name: '1-1',
    x: 150,
    z: 30,
    position: 'given',
    azimuthDeg: 0,
    powerDbm: 13,
    frequencyGhz: 1.815,
    tiltDeg: 2,
    antenna: 'Panel.msi',
  }

  it('gives each site its radio at import, and names a column that it can’t use', async () => {
    const { survey, warnings } = await load(log, {}, list())
    expect(survey.network.sites[0]).toMatchObject(first)
    expect(warnings.join()).toMatch(/"EIRP" in sites.csv is not used/)
  })

  it('is refused where a thousands separator would make 3,600 MHz 3.6', async () => {
    const file = source('tx_id;x;y;height;frequency_mhz\n1-1;0;0;20;3,600\n', 'sites')
    await expect(applySiteList(bare, file)).rejects.toThrow(/under 20 MHz on line 2/)
  })

  it('reads 1,815 MHz where its other numbers show the decimal mark', async () => {
    const file = source('tx_id;x;y;height;frequency_mhz\n1-1;0;0;20.5;1,815\n', 'sites')
    expect((await applySiteList(bare, file)).survey.network.sites[0].frequencyGhz).toBe(1.815)
  })

  it('takes no elevation for a mast’s height after import, and offers no flag of the import’s', async () => {
    const apply = (header) => applySiteList(bare, source(`tx_id,x,y,${header}\n1-1,0,0,540\n`, 'sites'))
    for (const header of ['Elevation', 'Altitude']) await expect(apply(header)).rejects.toThrow(/above sea level/)
    await expect(apply('Power')).rejects.toThrow(
      /height\. To leave no doubt, give .* tx_x and tx_y .* tx_z [^-]* Its columns/,
    )
  })

  it('leaves the cells that it lacks to be located, if asked', async () => {
    const partial = list(CELLS.slice(0, 3))
    expect((await load(log, {}, partial)).dropped).toEqual({ 'cell is not in the site list': 20 })
    const { survey } = await load(log, { locateSites: true }, partial)
    expect(survey.network.sites.map(({ name, position, azimuthDeg }) => [name, position, azimuthDeg]).slice(2)).toEqual(
      [
        ['1-3', 'given', 240],
        ['2-1', 'unknown', null],
      ],
    )
  })

  it('places the cells after import too, and adds a site nearby but none far off', async () => {
    const more = [3, 4].map((node) => ({ ...CELLS[3], node, x: node === 3 ? 700 : 70_000 }))
    const { survey, changed, added, warnings } = await applySiteList(bare, list([...CELLS, ...more]))
    expect([changed, added]).toEqual([4, 1])
    expect(survey.network.sites[0]).toMatchObject(first)
    expect(pointAt(survey.tx, 3)).toEqual({ x: 480, y: 380, z: 30 })
    expect(warnings.join()).toMatch(/Not used: 1 row/)
  })

  it('gives a sound survey or a refusal, however it is damaged', async () => {
    const rng = createRng(5)
    const good = table(LIST, [
      [1, 1, 150, 200, 30, 0, 15, 1815, 2, 'a', 60],
      [2, 1, 480, 380, 30, 90, 15, 806, 4, 'b', 60],
    ])
    const junk = ['', '\n', '-', '1e999', ',', '"', 'x', '99999']
    const outcomes = new Set()
    for (let trial = 0; trial < 200; trial++) {
      const at = rng.index(good.length)
      const text = good.slice(0, at) + junk[rng.index(junk.length)] + good.slice(at + rng.index(4))
      outcomes.add(
        await applySiteList(bare, source(text, 'sites')).then(
          ({ survey }) => (surveySchema.safeParse(survey).success && survey.tx.every(Number.isFinite) ? 'read' : text),
          (error) => (error instanceof InputError ? 'refused' : text),
        ),
      )
    }
    expect(outcomes).toEqual(new Set(['read', 'refused']))
  })
})

describe('editing', () => {
  it('moves and turns the links of one site, and leaves the survey as it was', () => {
    const before = bare.tx.slice()
    const edited = editSites(bare, [{ name: '1-2', x: 1, y: 2, azimuthDeg: 90 }])
    expect([pointAt(edited.tx, 1), edited.yawDeg[1], edited.yawDeg[2]]).toEqual([{ x: 1, y: 2, z: 25 }, 90, 0])
    expect([pointAt(edited.tx, 2), bare.tx]).toEqual([pointAt(before, 2), before])
    expect(edited.network.sites.map(({ position }) => position)).toEqual(['unknown', 'given', 'unknown', 'unknown'])
  })

  it('moves a typed site, whose rows have no id', async () => {
    const { survey } = await load(
      table('x,y,rsrp', [
        [0, 0, -80],
        [50, 0, -90],
      ]),
      { site: [10, 10, 20] },
    )
    const moved = editSites(editSites(survey, [{ name: 'Site 1', x: 30 }]), [{ name: 'Site 1', z: 40 }])
    expect([...moved.tx]).toEqual([30, 10, 40, 30, 10, 40])
    expect(() => editSites(moved, [{ name: 'New', x: 30, y: 10, z: 40 }])).toThrow(/can’t share its position/)
  })

  it('adds and removes a planned site, but keeps one with readings', () => {
    const planned = editSites(bare, [{ name: 'New', x: 0, y: 0, z: 20 }])
    expect(removeSite(planned, 'New').network).toEqual(bare.network)
    expect(() => removeSite(planned, '1-1')).toThrow(/has readings/)
    expect(() => editSites(bare, [{ name: 'Typo', powerDbm: 3 }])).toThrow(/no site "Typo"/)
    expect(() => editSites(bare, [{ name: '1-1', x: 4e6, y: 0 }])).toThrow(/km from the survey/)
  })

  it('gives a pattern to the sites that name it, or else to all', async () => {
    const [panel, other] = ['panel.msi', 'other.msi'].map((name) => readMsi(msiText(), name))
    const { survey } = await load(log, {}, list())
    const antennasOf = ({ network }) => network.sites.map(({ antenna }) => antenna)
    expect(antennasOf(addPatterns(survey, [panel]))).toEqual(['panel', 'panel', 'panel', null])
    expect(antennasOf(addPatterns(bare, [other]))).toEqual(Array(4).fill('other'))
    expect(() => addPatterns(survey, [panel, other])).toThrow(/No site has the antenna "other"/)
  })
})

describe('pairs for a model with sites', () => {
  const known = editSites(bare, [{ name: '1-2', x: 1, y: 2, azimuthDeg: 90 }]).network.sites.slice(1, 2)
  const pairsOf = (text, sites = known) =>
    importPairs([source(text)], importOptionsSchema.parse({}), bare.frame, undefined, sites)

  it('take the position and facing of the site that they name', async () => {
    const { links, linkOfRow, warnings } = await pairsOf('tx_id,x,y\nother,5,5\n1-2,9,9\n')
    expect([[...links.tx], [...links.yawDeg], [...linkOfRow]]).toEqual([[1, 2, 25], [90], [-1, 0]])
    expect(warnings.join()).toMatch(/not among the model’s sites/)
  })

  it('are refused where nothing says which site is meant', async () => {
    await expect(pairsOf('x,y\n5,5\n', bare.network.sites)).rejects.toThrow(/no column for the transmitter's position/)
  })

  it('keep an estimate in place of their own position, and say so', async () => {
    const { links, warnings } = await pairsOf('tx_id,tx_x,tx_y,tx_z,x,y\n1-2,80,80,30,9,9\n', [
      { ...known[0], position: 'estimated' },
    ])
    expect([...links.tx]).toEqual([1, 2, 25])
    expect(warnings.join()).toMatch(/positions given for "1-2" are not used/)
  })
})
