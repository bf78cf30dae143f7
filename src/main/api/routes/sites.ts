import { z } from 'zod'
import { getItem, reviseSurvey } from '../../../core/project/items'
import { siteSettingsSchema } from '../../../core/radio/sites'
import { addPatterns, editSites, removeSite } from '../../../core/survey/sites/edit'
import type { Survey } from '../../../core/survey/types'
import { readPattern } from '../../files/antenna-files'
import { locateJob, siteListJob } from '../../jobs/sites'
import { fileRefSchema } from '../../session/file-handles'
import type { Call } from '../call'
import { route } from '../route'
import { InputError } from '../../../core/common/errors'

const bySurvey = z.object({ surveyId: z.string() })
const bySite = bySurvey.extend({ name: z.string().min(1) })

const surveyOf = ({ session }: Call, id: string): Survey => getItem(session.project, 'surveys', id).survey

const change = ({ session }: Call, label: string, id: string, edit: (survey: Survey) => Survey): void =>
  session.edit(label, (project) => reviseSurvey(project, id, edit(getItem(project, 'surveys', id).survey)))

/** For the result of a job, which must not undo what the user did while it ran. */
const replace = (call: Call, label: string, id: string, before: Survey, after: Survey): void =>
  change(call, label, id, (now) => {
    if (now !== before) throw new InputError('The sites were edited meanwhile. Try again.')
    return after
  })

/** Each is one undo step, and makes the survey's models stale. */
export const siteRoutes = {
  /** A name that the survey lacks adds a site. */
  edit: route(bySite.extend({ settings: siteSettingsSchema.partial() }), ({ surveyId, name, settings }, call) =>
    change(call, `Edit “${name}”`, surveyId, (survey) => editSites(survey, [{ name, ...settings }])),
  ),

  remove: route(bySite, ({ surveyId, name }, call) =>
    change(call, `Delete “${name}”`, surveyId, (survey) => removeSite(survey, name)),
  ),

  /** Estimates every position that the user hasn't given. */
  locate: route(bySurvey, async ({ surveyId }, call) => {
    const survey = surveyOf(call, surveyId)
    replace(call, 'Locate the sites', surveyId, survey, await call.run(locateJob, survey))
  }),

  loadList: route(bySurvey.extend({ file: fileRefSchema }), async ({ surveyId, file }, call) => {
    const before = surveyOf(call, surveyId)
    const { survey, ...outcome } = await call.run(siteListJob, { survey: before, file: call.files.resolve(file) })
    replace(call, 'Read a site list', surveyId, before, survey)
    return outcome
  }),

  /** The pattern goes to that site, and to any others that name it. */
  loadPattern: route(bySite.extend({ file: fileRefSchema }), async ({ surveyId, name, file }, call) => {
    const pattern = await readPattern(call.files.resolve(file))
    change(call, 'Add an antenna', surveyId, (survey) => addPatterns(survey, [pattern], [name]))
  }),
}
