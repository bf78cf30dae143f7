import { expect, test } from 'vitest'
import * as items from './items'
import { migrate } from './migrations'

const { addItem, duplicateItem, inputOf, pickModel, removeItem, renameItem, reviseItem, staleReason } = items

function chain() {
  const scenario = addItem(items.emptyProject(), 'scenarios', 'City', { scenario: { seed: 1 } })
  const survey = addItem(scenario.project, 'surveys', 'Flight', { survey: {} }, [scenario.item])
  const model = addItem(survey.project, 'models', 'auto', { model: {} }, [survey.item])
  return { project: model.project, scenario: scenario.item, survey: survey.item, model: model.item }
}

test('a change makes everything downstream stale, and a new name does not', () => {
  const { project, scenario, survey, model } = chain()
  expect(staleReason(renameItem(project, 'scenarios', scenario.id, 'Town'), model)).toBeNull()
  const edited = reviseItem(project, 'scenarios', scenario.id, { scenario: { seed: 2 } })
  expect(staleReason(edited, survey)).toContain('“City” has changed')
  expect(staleReason(edited, model)).toContain('“City” has changed')
  expect(staleReason(project, model)).toBeNull()
})

test("a model's survey is found only as it was when fitted", () => {
  const { project, survey, model } = chain()
  expect(inputOf(project, model, 'surveys')).toBe(survey)
  expect(inputOf(reviseItem(project, 'surveys', survey.id, { survey: {} }), model, 'surveys')).toBeNull()
  expect(inputOf(removeItem(project, 'surveys', survey.id), model, 'surveys')).toBeNull()
})

test('names stay distinct, and models are picked by name, by number or as the active one', () => {
  const { project, model } = chain()
  const second = addItem(project, 'models', 'auto', { model: {} })
  const third = duplicateItem(second.project, 'models', model.id)
  expect(third.project.models.map(({ name }) => name)).toEqual(['auto', 'auto 2', 'auto copy'])
  expect(pickModel(third.project)).toBe(third.item)
  expect(pickModel(third.project, 'auto 2')).toBe(second.item)
  expect(pickModel(third.project, '1')).toBe(model)
  expect(() => pickModel(third.project, '4')).toThrow('It has: 1 "auto", 2 "auto 2", 3 "auto copy".')
  expect(removeItem(third.project, 'models', third.item.id).activeModelId).toBe(second.item.id)
})

test('migrations run in order, from the version of the file on', () => {
  const steps = ['1 to 2', '2 to 3'].map((name) => (project) => ({ done: [...project.done, name] }))
  expect([1, 2, 3].map((version) => migrate({ done: [] }, version, steps).done)).toEqual([
    ['1 to 2', '2 to 3'],
    ['2 to 3'],
    [],
  ])
})
