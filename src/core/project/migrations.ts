/** Turns one version's project into the next one's. It gets unchecked data with its typed arrays in place. */
export type Migration = (project: Record<string, unknown>) => Record<string, unknown>

type Fields = Record<string, unknown>

/** What is no object is left for the schema to refuse. */
const edited = (value: unknown, edit: (fields: Fields) => Fields): unknown =>
  typeof value === 'object' && value !== null ? { ...value, ...edit(value as Fields) } : value

/** Version 1 stood on flat ground, had one calibration, scored gain alone, corrected nothing, and gave every link the direct path's beams. */
function modelFromVersion1({ method, validation, channel, calibration }: Fields): Fields {
  const unscored = { rsrpRmseDb: null, beamLossDb: null, top1: null, top3: null }
  const common = {
    validation: edited(validation, ({ baselines }) => ({
      ...unscored,
      newSite: null,
      baselines: edited(baselines, ({ knn }) => ({ knn: edited(knn, () => unscored) })),
    })),
  }
  if (method !== 'auto') return common
  return {
    ...common,
    channel: edited(channel, ({ field }) => ({
      ...{ surveyed: null, terrain: null, ground: null, groundLoss: null, beamMap: null },
      field: edited(field, () => ({ siteCovariances: null })),
    })),
    siteCalibration: null,
    strongest: null,
    calibration: edited(calibration, ({ fieldWeights }) => ({
      ...{ groundWeight: 0, sdPerDb: 0, sdPivotDb: 0 },
      fieldWeights: Array.isArray(fieldWeights) ? [...fieldWeights, 0, 0, 0, 0] : fieldWeights,
    })),
    corrections: { alignments: [], clockOffsetS: null, drift: null, bodyLoss: null, pointing: null },
    shifts: { txM: null, rxM: null },
  }
}

const fromVersion1: Migration = ({ models, ...project }) => ({
  ...project,
  models: Array.isArray(models)
    ? models.map((item) => edited(item, ({ model }) => ({ model: edited(model, modelFromVersion1) })))
    : models,
})

/**
 * Entry i upgrades version i + 1. To change the format, add an entry here and a fixture of the new version in
 * tests/fixtures/projects. A released entry never changes.
 */
const MIGRATIONS: readonly Migration[] = [fromVersion1]

export const PROJECT_VERSION = MIGRATIONS.length + 1

export const migrate = (project: Record<string, unknown>, fromVersion: number, chain = MIGRATIONS): unknown =>
  chain.slice(fromVersion - 1).reduce((older, step) => step(older), project)
