import { basename } from 'node:path'
import { inlineContext } from '../../src/core/common/context'
import { importOptionsSchema, type ImportOptions } from '../../src/core/survey/options'
import type { RadioSetup } from '../../src/core/radio/types'
import type { Survey } from '../../src/core/survey/types'
import { boundsOf } from '../../src/core/world/links'
import type { Building, Frame, Terrain } from '../../src/core/world/types'
import { type InputFile, readHeldOut, readSurvey } from '../../src/main/import/read-survey'
import { groundJob } from '../../src/main/jobs/ground'

export type Flags = Partial<Pick<ImportOptions, 'crs' | 'txPowerDbm' | 'antenna' | 'frequencyGhz'>>

export interface GivenGround {
  buildings: Building[] | null
  terrain: Terrain | null
}

const filesOf = (path?: string): InputFile[] => (path ? [{ path, name: basename(path) }] : [])

export const readTraining = async (path: string, flags: Flags): Promise<Survey> =>
  (await readSurvey(filesOf(path), importOptionsSchema.parse(flags), inlineContext)).survey

export const readTest = async (
  path: string,
  { crs }: Flags,
  on: { frame: Frame; radio: RadioSetup },
): Promise<Survey> => (await readHeldOut(filesOf(path), importOptionsSchema.parse({ crs }), inlineContext, on)).survey

export async function readGround(
  survey: Survey,
  paths: { buildings?: string; terrain?: string },
): Promise<GivenGround> {
  if (!paths.buildings && !paths.terrain) return { buildings: null, terrain: null }
  const on = { frame: survey.frame, bounds: boundsOf(survey), subject: 'the survey' }
  const { buildings, terrain } = await groundJob.run(
    { buildings: filesOf(paths.buildings), terrain: filesOf(paths.terrain), on },
    inlineContext,
  )
  return { buildings, terrain: terrain?.terrain ?? null }
}

/** Does some reading once, however many rows ask for it. */
export function once<Value>(make: () => Promise<Value>): () => Promise<Value> {
  let made: Promise<Value> | undefined
  return () => (made ??= make())
}
