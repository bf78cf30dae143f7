import { unzipSync } from 'fflate'
import { mkdtempSync, readdirSync, readFileSync, rmSync, utimesSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterAll, describe, expect, test, vi } from 'vitest'
import { z } from 'zod'
import { asciiGrid } from '../../../tests/ground-files'
import { csv, heightsOf, tableOf, WALK } from '../../../tests/survey-files'
import { inlineContext } from '../../core/common/context'
import { createMessageReader, encodeMessage } from '../../core/project/wire/codec'
import { nodeTransport } from '../browser/transport'
import { CancelledError, type RunJob } from '../pool/job'
import { Profile } from '../session/profile'
import { summarise } from '../session/summary'
import { createApp } from './app'
import { Backend, type NativeDialogs } from './backend'
import { routes } from './routes'

const root = mkdtempSync(join(tmpdir(), 'beamscape-'))
const backends: Backend[] = []
afterAll(async () => {
  for (const backend of backends) await backend.close({ discard: true })
  rmSync(root, { recursive: true })
})

const runInline: RunJob = async (job, input, options) =>
  job.run(input, { ...inlineContext, progress: options?.onProgress ?? inlineContext.progress })

function launch({
  dir = mkdtempSync(join(root, 'run-')),
  run = runInline,
  dialogs = null as NativeDialogs | null,
} = {}) {
  const backend = new Backend(new Profile(join(dir, 'profile')), run, dialogs, nodeTransport)
  backends.push(backend)
  const app = createApp(backend, dir)
  const post = (path: string, input?: unknown) =>
    app.request(`/api/${path}`, { method: 'POST', body: encodeMessage({ input }) })
  const messagesOf = async (response: Response) => createMessageReader()(new Uint8Array(await response.arrayBuffer()))

  async function call(path: string, input?: unknown) {
    const response = await post(path, input)
    if (!response.ok) throw new Error(await response.text())
    const outcome = (await messagesOf(response)).at(-1)
    if (outcome.kind !== 'result') throw new Error(outcome.message)
    return outcome.value
  }

  async function download(path: string, input?: unknown) {
    const { id, name } = (await messagesOf(await post(path, input))).find(({ kind }) => kind === 'download')
    return { name, bytes: new Uint8Array(await (await app.request(`/api/download/${id}`)).arrayBuffer()) }
  }

  const upload = async (name: string, body: string | Uint8Array) =>
    (await app.request(`/api/upload?name=${encodeURIComponent(name)}`, { method: 'POST', body })).json()

  return { dir, backend, app, post, messagesOf, call, download, upload, summary: () => summarise(backend.session) }
}

const SMALL = { relays: 8, ues: 150, testRelays: 1, testUes: 10 }
const MAP = { sites: [{ x: 100, y: 100, z: 40 }], pixelsAcross: 8 }

async function train({ call }: ReturnType<typeof launch>) {
  const { id: scenarioId } = await call('scenarios/add', { name: 'Town', scenario: SMALL })
  const { id: surveyId } = await call('scenarios/simulate', { id: scenarioId })
  const { id: modelId } = await call('models/fit', { surveyId, settings: { method: 'paper', cellM: 20 } })
  return { scenarioId, surveyId, modelId }
}

describe('a call', () => {
  test('streams its progress, then the changed project, then its result', async () => {
    const { call, post, messagesOf } = launch()
    const { id } = await call('scenarios/add', { name: 'Town', scenario: SMALL })
    const messages = await messagesOf(await post('scenarios/simulate', { id }))
    expect([...new Set(messages.map(({ kind }) => kind))]).toEqual(['progress', 'project', 'result'])
    expect(messages.at(-2).summary.surveys).toMatchObject([
      { id: messages.at(-1).value.id, links: 1200, scenarioId: id },
    ])
  })

  test('with bad input is refused by name, and changes nothing', async () => {
    const { app, call, summary } = launch()
    await expect(call('scenarios/add', { name: 'Town', scenario: { relays: -1 } })).rejects.toThrow(
      'scenario.relays: must be',
    )
    expect((await app.request('/api/scenarios/add', { method: 'POST', body: '{"name":"Town"}' })).status).toBe(400)
    expect(summary().revision).toBe(0)
  })

  test.each(['cancel?call=7', 'project/create'])('is stopped by %s, and adds nothing', async (stopper) => {
    const run: RunJob = (_job, _input, { signal }) =>
      new Promise((_, reject) => signal.addEventListener('abort', () => reject(new CancelledError())))
    const { call, post, messagesOf, backend, summary } = launch({ run })
    await backend.recovery.close({ discard: true })
    const { id } = await call('scenarios/add', { name: 'Town', scenario: SMALL })
    const running = await post('scenarios/simulate?call=7', { id })
    await post(stopper)
    expect(await messagesOf(running)).toEqual([{ kind: 'cancelled' }])
    expect(summary().surveys).toEqual([])
  })
})

test('no route’s input has a field for a path', () => {
  const inputs = Object.values(routes).flatMap((group) => Object.values(group).map(({ input }) => input))
  const fields = new Set<string>()
  const schemas = inputs.map((input) => z.toJSONSchema(input, { io: 'input', unrepresentable: 'any' }))
  JSON.stringify(schemas, (_, schema) => {
    // Numbers don't count: a scenario has a number of radio `paths`.
    for (const [name, { type }] of Object.entries(schema?.properties ?? {})) if (type !== 'integer') fields.add(name)
    return schema
  })
  expect(fields).toContain('file')
  expect([...fields].filter((field) => /(path|folder|dir|directory|url)s?$/i.test(field))).toEqual([])
})

test('an upload’s name cannot lead out of its folder', async () => {
  const { upload, backend } = launch()
  const { path } = backend.files.resolve(await upload('../../escaped.csv', 'a,b'))
  expect(path).toMatch(/beamscape-\w+[\\/]_\.\._escaped\.csv$/)
  expect(readFileSync(path, 'utf8')).toBe('a,b')
})

test('results go stale with their inputs, and undo makes them good again', async () => {
  const host = launch()
  const { scenarioId, surveyId, modelId } = await train(host)
  const stale = () => [host.summary().surveys[0].stale, host.summary().models[0].stale]
  await host.call('scenarios/update', { id: scenarioId, scenario: SMALL })
  expect(stale()).toEqual([null, null])
  await host.call('scenarios/update', { id: scenarioId, scenario: { ...SMALL, seed: 9 } })
  expect(stale()).toEqual(Array(2).fill('“Town” has changed since this was made.'))
  await host.call('project/undo')
  expect(stale()).toEqual([null, null])

  await host.call('surveys/setRadio', { id: surveyId, radio: { txPowerDbm: 10 } })
  expect(stale()).toEqual([null, '“Town survey” has changed since this was made.'])
  await host.call('models/fit', { surveyId, replaceId: modelId })
  expect(host.summary().models).toMatchObject([
    { id: modelId, stale: null, method: 'paper', radio: { txPowerDbm: 10 } },
  ])
})

describe('in a browser', () => {
  test('a saved project is downloaded, and comes back the same by upload or from the recent list', async () => {
    const first = launch()
    const { modelId } = await train(first)
    const map = await first.call('maps/compute', { modelId, request: MAP })
    const { name, bytes } = await first.download('project/save')
    expect([name, first.summary().modified]).toEqual(['Town survey.beamscape', false])

    const next = launch({ dir: first.dir })
    await next.call('project/openRecent', next.backend.state.recents[0])
    expect(await next.call('maps/compute', { modelId, request: MAP })).toEqual(map)

    const elsewhere = launch()
    await elsewhere.call('project/open', { file: await elsewhere.upload(name, bytes) })
    const damaged = await elsewhere.upload('cut.beamscape', bytes.subarray(0, 500))
    await expect(elsewhere.call('project/open', { file: damaged })).rejects.toThrow('cut.beamscape')
    expect(await elsewhere.call('maps/compute', { modelId, request: MAP })).toEqual(map)
  })

  test('a profile that cannot be written does not stop a save, and the page hears that nothing is being kept', async () => {
    const dir = mkdtempSync(join(root, 'run-'))
    writeFileSync(join(dir, 'profile'), 'a file where the folder should be')
    const { call, download, backend, summary } = launch({ dir })
    await call('scenarios/add', { name: 'Town', scenario: SMALL })
    await expect.poll(() => backend.state.recoveryFailure, { timeout: 60_000 }).toContain('profile')
    expect(Object.keys(unzipSync((await download('project/save')).bytes))).toContain('manifest.json')
    expect(summary().modified).toBe(false)
  })

  test('an export with sidecars is one zip', async () => {
    const host = launch()
    const { modelId } = await train(host)
    const { bytes } = await host.download('exports/save', {
      modelId,
      request: { what: 'map', format: 'png', map: MAP },
    })
    expect(Object.keys(unzipSync(bytes))).toContain('Town survey (paper) gain_db.pgw')
  })
})

test('on the desktop, an export writes its sidecars, and neither it nor a save overwrites an input', async () => {
  const dialogs = { open: vi.fn(), save: vi.fn() }
  const host = launch({ dialogs })
  const { modelId } = await train(host)
  const exportMap = () => host.call('exports/save', { modelId, request: { what: 'map', format: 'png', map: MAP } })
  const input = join(host.dir, 'aerial.pgw')
  writeFileSync(input, 'kept')
  dialogs.open.mockResolvedValue([input])
  await host.call('app/chooseFiles', { kind: 'image', multiple: false })

  dialogs.save.mockResolvedValue(null)
  expect(await exportMap()).toBeNull()
  dialogs.save.mockResolvedValue(join(host.dir, 'aerial.png'))
  await expect(exportMap()).rejects.toThrow('would overwrite the input')
  dialogs.save.mockResolvedValue(input)
  await expect(host.call('project/save')).rejects.toThrow('would overwrite the input')
  expect(readFileSync(input, 'utf8')).toBe('kept')

  dialogs.save.mockResolvedValue(join(host.dir, 'map'))
  expect(await exportMap()).toEqual({ name: 'map.png', warnings: [] })
  expect(readdirSync(host.dir)).toEqual(expect.arrayContaining(['map.png', 'map.pgw']))
  expect(readdirSync(host.dir)).not.toContain('aerial.png')
})

test('a project that another program has changed is not saved over unasked', async () => {
  const dialogs = { open: vi.fn(), save: vi.fn() }
  const { dir, call } = launch({ dialogs })
  const path = join(dir, 'site.beamscape')
  dialogs.save.mockResolvedValue(path)
  await call('project/save')
  await call('project/save')
  writeFileSync(path, 'theirs')
  utimesSync(path, 0, 0)
  await expect(call('project/save')).rejects.toThrow('changed by another program')
  expect(readFileSync(path, 'utf8')).toBe('theirs')
  expect(await call('project/saveAs', {})).toEqual({ name: 'site.beamscape' })
})

describe('unsaved work', () => {
  async function offersAfter(dir: string) {
    const next = launch({ dir })
    await next.backend.recovery.findOffers()
    return { next, offers: next.backend.state.recoveries }
  }

  test('is offered until it is saved, however many runs end without saving it', async () => {
    const first = launch()
    await first.call('scenarios/add', { name: 'Town', scenario: SMALL })
    await first.backend.close({ discard: false })
    for (const save of [false, true]) {
      const { next, offers } = await offersAfter(first.dir)
      expect(offers).toHaveLength(1)
      await next.call('project/recover', offers[0])
      expect(next.summary()).toMatchObject({ modified: true, scenarios: [{ name: 'Town' }] })
      if (save) await next.call('project/save')
      await next.backend.close({ discard: false })
    }
    expect((await offersAfter(first.dir)).offers).toEqual([])
  })

  test('of a run that is still alive is not offered, and no other folder can be discarded', async () => {
    const first = launch()
    await first.call('scenarios/add', { name: 'Town', scenario: SMALL })
    await first.backend.close({ discard: false })
    const { next, offers } = await offersAfter(first.dir)
    await expect(next.call('project/discardRecovery', { id: '..' })).rejects.toThrow('no such unsaved work')
    const note = join(first.dir, 'profile/recovery', offers[0].id, 'note.json')
    writeFileSync(note, JSON.stringify({ ...JSON.parse(readFileSync(note, 'utf8')), pid: process.ppid }))
    expect((await offersAfter(first.dir)).offers).toEqual([])
  })
})

test('the theme and mappings outlast a launch, and a damaged settings file only loses itself', async () => {
  const { dir, call } = launch()
  await call('app/setTheme', { theme: 'dark' })
  await call('mappings/save', { name: 'Scanner', options: {} })
  const next = launch({ dir })
  expect(next.backend.state.theme).toBe('dark')
  expect(await next.call('mappings/list')).toMatchObject([{ name: 'Scanner' }])
  writeFileSync(join(dir, 'profile/settings.json'), '{"theme":')
  const damaged = launch({ dir })
  expect(damaged.backend.state.theme).toBe('system')
  await damaged.call('app/setTheme', { theme: 'light' })
  expect(readFileSync(join(dir, 'profile/settings.damaged.json'), 'utf8')).toBe('{"theme":')
  // As Windows PowerShell writes it.
  writeFileSync(join(dir, 'profile/settings.json'), '\ufeff{"theme":"dark"}', 'utf16le')
  expect(launch({ dir }).backend.state.theme).toBe('dark')
})

describe('heights above sea level', () => {
  const groundM = (lon: number) => 400 + 20_000 * (lon - 9.4)
  const slope = asciiGrid({ west: 9.39, south: 47.29, cell: 0.0005, columns: 40, rows: 40 }, groundM)
  const lon = (i: number) => 9.4 + i / 1e4
  const cells = { uav_lat: () => 47.3, uav_lon: lon, uav_alt_msl: (i) => groundM(lon(i)) + 30 }
  const log = csv(tableOf(20, { ...cells, ue_lat: () => 47.301, ue_lon: lon, rsrp: WALK.dbm }))

  function start() {
    const { call, upload, backend } = launch()
    return {
      call,
      upload,
      heights: () => [...new Set(heightsOf(backend.session.project.surveys[0].survey.tx).map(Math.round))],
      addTerrain: async (onId = null) => call('ground/add', { terrain: [await upload('slope.asc', slope)], onId }),
      async addSurvey() {
        const files = [{ ...(await upload('log.csv', log)), kind: 'survey' }]
        return (await call('import/add', { files, options: {}, name: 'Log' })).id
      },
    }
  }

  test('are converted with terrain that came first', async () => {
    const { addTerrain, addSurvey, heights } = start()
    await addTerrain()
    await addSurvey()
    expect(heights()).toEqual([30])
  })

  test('are converted in a held-out file and a list of UEs', async () => {
    const { call, upload, addTerrain, addSurvey } = start()
    await addTerrain()
    const settings = { method: 'paper', cellM: 40 }
    const { id: modelId } = await call('models/fit', { surveyId: await addSurvey(), settings })
    const errorOn = async (height: object) => {
      const table = tableOf(20, {
        uav_lat: () => 47.3,
        uav_lon: lon,
        ...height,
        ue_lat: () => 47.301,
        ue_lon: lon,
        rsrp: WALK.dbm,
      })
      const files = [{ ...(await upload('held-out.csv', csv(table))), kind: 'survey' }]
      return (await call('models/evaluate', { modelId, files, options: {} })).meanErrorDb
    }
    const aboveGroundDb = await errorOn({ uav_alt_agl: () => 30 })
    expect(await errorOn({ uav_alt_msl: cells.uav_alt_msl })).toBeCloseTo(aboveGroundDb, 2)
    expect(await errorOn({ uav_alt_agl: cells.uav_alt_msl })).not.toBeCloseTo(aboveGroundDb, 0)

    const ues = csv(tableOf(5, { lat: () => 47.301, lon, alt_amsl: (i) => groundM(lon(i)) + 12 }))
    const { points } = await call('plan/readPoints', { modelId, file: await upload('ues.csv', ues) })
    expect(points.map(({ z }) => Math.round(z))).toEqual([12, 12, 12, 12, 12])
  })

  test('are converted when terrain follows, in the same undo step', async () => {
    const { call, addTerrain, addSurvey, heights } = start()
    expect((await addTerrain(await addSurvey())).warnings.join()).toMatch(/now above this terrain/)
    expect(heights()).toEqual([30])
    await call('project/undo')
    expect(heights()[0]).toBe(430)
  })

  test('stay, with a message, if their import cannot be repeated', async () => {
    const { call, addTerrain, addSurvey, heights } = start()
    const id = await addSurvey()
    await call('surveys/setRadio', { id, radio: { txPowerDbm: 20 } })
    expect((await addTerrain(id)).warnings.join()).toMatch(/for flat ground. Import its files again/)
    expect(heights()[0]).toBe(430)
  })
})
