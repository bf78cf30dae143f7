import { encode } from 'fast-png'
import { createHash } from 'node:crypto'
import { inlineContext } from '../src/core/common/context'
import { runExperiment } from '../src/core/experiment/experiment'
import { experimentSettingsSchema } from '../src/core/experiment/schema'
import { draft } from '../src/core/learn/draft/draft'
import { METHODS } from '../src/core/learn/types'
import { linksBetween } from '../src/core/world/links'
import { createPredictor } from '../src/core/model/predictor'
import { evaluate } from '../src/core/model/evaluate'
import { placeRelay } from '../src/core/plan/place'
import { suggestFlight } from '../src/core/plan/suggest'
import { placeRequestSchema, suggestRequestSchema } from '../src/core/plan/types'
import { addItem, emptyProject, ITEM_KINDS, staleReason } from '../src/core/project/items'
import { PRESETS } from '../src/core/simulate/scenario'
import { simulate } from '../src/core/simulate/simulate'
import { train } from './fitting'
import { box } from './planted'

export const FIXTURES = 'tests/fixtures/projects'

/** Known buildings, named devices and correlated shadowing, which an `auto` model needs to fill every field. */
async function fitEveryStage(scenario, buildings) {
  const shadowing = { losCorrelationM: 40, nlosCorrelationM: 40, relayCorrelationM: 200, sensitivityDbm: null }
  const { survey } = await simulate({ ...scenario, ...shadowing, relays: 8, ues: 100 }, inlineContext)
  const txIds = { names: ['one', 'two'], index: new Int32Array(survey.count).map((_, link) => link % 2) }
  const model = await train({ ...survey, txIds }, { cellM: 10, buildings: buildings.slice(0, 2) })
  if (!model.channel.loss || !model.channel.field) throw new Error('Validation left a stage off: change the shadowing.')
  return model
}

/** Shuffled beams from a mast on a slope, among walls that reflect, which fill the fields of real radios and ground. */
async function fitRealRadio(scenario, { frame, bounds, terrain }) {
  const radio = {
    beamOrder: 'shuffled',
    reflectionLossDb: 3,
    nlosBetaDb: -75,
    reportedBeams: null,
    sensitivityDbm: null,
  }
  const buildings = [box(30, 25, 55, 35, 70), box(80, 0, 90, 90, 70)]
  const mast = { transmitter: 'mast', mastXM: 45, mastYM: 5, ues: 500, yawRangeDeg: 0 }
  const { survey } = await simulate({ ...scenario, ...radio, ...mast }, inlineContext, { frame, bounds, buildings })
  const model = await train(survey, { cellM: 10, buildings, terrain })
  const { beamMap, ground, surveyed } = model.channel
  if (!model.radio.learned || !beamMap.nlos.neighbours || !ground.walls || !surveyed)
    throw new Error('The fit left out its patterns, beam map, walls or sites: change the scenario.')
  return model
}

/** A small project with every kind of item, a model of every method, and links that heard nothing. */
export async function fullProject() {
  const small = { areaM: 90, relays: 8, ues: 50, testRelays: 2, testUes: 10, arrayColumns: 4, arrayRows: 4 }
  const partial = { reportedBeams: 4, powerStepDb: 1, sensitivityDbm: -85, yawRangeDeg: 30 }
  const scenario = { ...PRESETS.sample.scenario, ...small, ...partial }
  const { survey, city, test } = await simulate(scenario, inlineContext)
  const { frame } = survey

  let project = emptyProject()
  function add(...args) {
    const added = addItem(project, ...args)
    project = added.project
    return added.item
  }

  const planned = add('scenarios', 'Small city', { scenario })
  const simulation = { scenario, city, test }
  const surveyed = add('surveys', 'Simulated', { survey, account: null, simulation }, [planned])
  const dropped = [{ reason: 'no position', count: 1, examples: [{ file: 'Überflug.csv', row: 7 }] }]
  const account = { files: ['Überflug.csv'], rowsRead: 21, rowsKept: 20, links: 20, dropped, warnings: ['A warning.'] }
  const ids = { names: ['=mast <1>'], index: new Int32Array(test.count) }
  const timeMs = new Float64Array(test.count).map((_, link) => 1.7e12 + 1000 * link)
  add('surveys', 'Imported', { survey: { ...test, txIds: ids, timeMs }, account, simulation: null })
  for (const method of METHODS) {
    const model = await train(survey, { method, cellM: 10 })
    add('models', method, { model }, [surveyed])
  }
  add('models', 'auto, every stage on', { model: await fitEveryStage(scenario, city) })
  const bounds = { minX: 0, minY: 0, maxX: 90, maxY: 90 }
  const terrain = {
    grid: { minX: 0, minY: 0, cellM: 45, columns: 2, rows: 2 },
    heightM: Float32Array.of(30, 31, 32, 33),
  }
  add('terrains', 'Slope', { frame, bounds, terrain, files: ['slope.tif'], sourceCellM: 45, warnings: [] })
  add('models', 'auto, real radio', { model: await fitRealRadio(scenario, { frame, bounds, terrain }) })
  const model = draft({ frame, bounds, buildings: city, terrain }, { frequencyGhz: 3.5 })
  const drafted = add('models', 'Draft', { model })
  const [base, ues] = [{ x: 2, y: 2, z: 10 }, [{ x: 88, y: 88, z: 1.5 }]]
  const place = placeRequestSchema.parse({ base, ues, relays: 2, candidates: 2, minAltitudeM: 60, maxAltitudeM: 60 })
  add('placements', 'Relay plan', { placement: await placeRelay(model, null, place, inlineContext) }, [drafted])
  const suggestion = await suggestFlight(model, null, suggestRequestSchema.parse({ ues, count: 2 }), inlineContext)
  add('flights', 'Survey flight', { suggestion }, [drafted])
  add('checks', 'Überflug.csv', { check: { ...(await evaluate(model, test, inlineContext)), account } }, [drafted])
  const settings = experimentSettingsSchema.parse({ scenario, sigmasDb: [4], seeds: 1, cellM: 10 })
  add('experiments', 'One trial', { experiment: await runExperiment(settings, inlineContext) }, [planned])
  add('buildings', 'City', { frame, buildings: [...city, { ...city[0], heightM: null }] })
  const bytes = encode({ width: 1, height: 1, data: Uint8Array.of(10, 20, 30, 255) })
  const corners = { topLeft: [0, 90], topRight: [90, 90], bottomLeft: [0, 0] }
  add('backgrounds', 'Aerial', { frame, mediaType: 'image/png', bytes, corners })
  return { ...project, view: { note: { $kept: ['as is', 1.5, null] } }, plan: { altitudeM: 40 } }
}

const digestOf = (array) => createHash('sha256').update(array).digest('hex').slice(0, 16)

/** What every later release must still find in a project, and predict from it. */
export function answersOf(project) {
  const items = ITEM_KINDS.flatMap((kind) => project[kind])
  const ues = [5, 25, 45, 65, 85].map((x) => ({ x, y: 90 - x / 2, z: 1.5 }))
  const links = linksBetween(
    [
      { x: 20, y: 10, z: 40 },
      { x: 70, y: 60, z: 25 },
    ],
    ues,
  )
  return {
    contents: {
      items: items.map((item) => [item.name, item.id, item.inputs.length, staleReason(project, item)]),
      surveys: project.surveys.map(({ survey }) => [survey.tx, survey.rx, survey.powerDbm].map(digestOf)),
      dropped: project.surveys[1].account.dropped,
      experimentRmseDb: project.experiments[0].experiment.rmseDb.map(({ points }) => points[0].mean),
      buildingHeightsM: project.buildings[0].buildings.map(({ heightM }) => heightM),
      background: digestOf(project.backgrounds[0].bytes),
      ...(project.placements.length > 0 && {
        relays: project.placements[0].placement.candidates[0].relays,
        flight: project.flights[0].suggestion.route,
        checkRmseDb: project.checks[0].check.rmseDb,
      }),
      activeModelId: project.activeModelId,
      view: project.view,
      plan: project.plan,
    },
    predictions: project.models.map(({ model }) => {
      const predicted = createPredictor(model)(links)
      const names = ['pLos', 'gainDb', 'gainSdDb', 'rsrpDbm', 'bestBeam', 'evidence']
      return Object.fromEntries(names.map((name) => [name, [...predicted[name]]]))
    }),
  }
}
