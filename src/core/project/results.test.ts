import { expect, test } from 'vitest'
import { box } from '../../../tests/planted'
import { placeRequestSchema } from '../plan/types'
import { addItem, emptyProject, removeItem, reviseItem } from './items'
import { currentResultsOf, keepPlacement, planInputsOf, reportedResultsOf, withForm } from './results'

const model = { frame: { kind: 'local' }, bounds: { minX: 0, minY: 0, maxX: 200, maxY: 200 } }
const request = placeRequestSchema.parse({ base: { x: 1, y: 2, z: 10 } })
const surveyed = addItem(emptyProject(), 'surveys', 'Survey', { survey: {}, account: null, simulation: {} })
const { project: fitted, item } = addItem(surveyed.project, 'models', 'Model', { model }, [surveyed.item])
const keep = (project) => keepPlacement(project, { request }, planInputsOf(project, project.models[0]))
const planned = withForm(keep(fitted), 'place', model, request)
const leftOut = (project) => currentResultsOf(project, project.models[0]).leftOut.join()

test('a model has one plan, which goes when the model does', () => {
  expect(keep(planned).placements).toHaveLength(1)
  expect(currentResultsOf(planned, item).plans.placement).toEqual({ request })
  expect(removeItem(planned, 'models', item.id).placements).toEqual([])
})

test('a plan is stale after its model, its settings or new buildings, until it is made again', () => {
  expect(leftOut(reviseItem(planned, 'models', item.id, { model }))).toMatch(/“Model” has changed/)
  expect(leftOut(withForm(planned, 'suggest', model, { noFly: [box(0, 0, 9, 9)] }))).toMatch(/settings have changed/)
  const built = addItem(planned, 'buildings', 'Block', { frame: model.frame, buildings: [] }).project
  expect([leftOut(built), leftOut(keep(built))]).toEqual([expect.stringMatching(/“Block” has changed/), ''])
})

test('the report of a stale model keeps its plan, and still knows that its survey was simulated', () => {
  const edited = reviseItem(planned, 'surveys', surveyed.item.id, { survey: {}, account: null, simulation: {} })
  expect(reportedResultsOf(edited, item, null)).toMatchObject({
    simulated: true,
    plans: { placement: { request } },
    warnings: [expect.stringMatching(/The model is stale/)],
  })
})
