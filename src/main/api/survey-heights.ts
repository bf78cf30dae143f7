import { isDeepStrictEqual } from 'node:util'
import { InputError } from '../../core/common/errors'
import { reviseItem } from '../../core/project/items'
import type { Project } from '../../core/project/types'
import type { Survey } from '../../core/survey/types'
import type { PlacedTerrain } from '../../core/world/types'
import { importJob, type ImportRequest } from '../jobs/import'
import type { Call } from './call'

/** A survey keeps only heights above ground. Until the app ends, its files can give the others again. */
const importOfSurvey = new WeakMap<Survey, ImportRequest>()

export const noteImport = (survey: Survey, { files, options }: ImportRequest): void =>
  void importOfSurvey.set(survey, { files, options })

/** Converts the heights of a survey that was imported before this terrain, or says why they stay as they are. */
export async function putOnTerrain(
  call: Call,
  surveyId: string | null,
  kept: PlacedTerrain,
): Promise<{ change: (project: Project) => Project; warnings: string[] }> {
  const unchanged = (...warnings: string[]): Awaited<ReturnType<typeof putOnTerrain>> => ({
    change: (project) => project,
    warnings,
  })
  const old = call.session.project.surveys.find(({ id }) => id === surveyId)
  if (!old?.account?.ground) return unchanged()
  const request = importOfSurvey.get(old.survey)
  const read = await (request && call.run(importJob, { ...request, terrains: [{ kept }] }))?.catch((error: unknown) =>
    error instanceof InputError ? null : Promise.reject(error),
  )
  // Files that have changed since then would give another survey.
  if (
    !request ||
    read?.account.rowsRead !== old.account.rowsRead ||
    !isDeepStrictEqual(read.survey.frame, kept.frame)
  ) {
    const ground = old.account.ground === 'flat' ? 'for flat ground' : 'with the terrain of its import'
    return unchanged(
      `The heights of “${old.name}” were worked out ${ground}. Import its files again to convert them with this terrain.`,
    )
  }
  const { survey, account } = read
  if (isDeepStrictEqual([survey.tx, survey.rx], [old.survey.tx, old.survey.rx])) return unchanged()
  noteImport(survey, request)
  const news = account.warnings.filter((warning) => !old.account?.warnings.includes(warning))
  return {
    change: (project) => reviseItem(project, 'surveys', old.id, { survey, account, simulation: null }),
    warnings: [`The heights of “${old.name}” are now above this terrain.`, ...news],
  }
}
