import fc from 'fast-check'
import { expect, test } from 'vitest'
import { emptyProject } from '../../core/project/items'
import { Session, UNTITLED } from './session'

const setSeed = (session: Session, seed: number) =>
  session.edit(`Seed ${seed}`, (project) => ({ ...project, settings: { ...project.settings, seed } }))

test('undo, redo and the modified mark agree with a plain list of states', async () => {
  await fc.assert(
    fc.asyncProperty(fc.array(fc.constantFrom('edit', 'undo', 'redo', 'save'), { maxLength: 40 }), async (actions) => {
      const session = new Session()
      let seeds = [1]
      let [at, saved, next] = [0, 1, 2]
      for (const action of actions) {
        if (action === 'edit') {
          seeds = [...seeds.slice(0, ++at), next]
          setSeed(session, next++)
        } else if (action === 'save') {
          saved = seeds[at]
          await session.save(async () => UNTITLED)
        } else {
          at = action === 'undo' ? Math.max(0, at - 1) : Math.min(seeds.length - 1, at + 1)
          session[action]()
        }
        expect(session.project.settings.seed).toBe(seeds[at])
        expect(session.modified).toBe(seeds[at] !== saved)
        expect(session.undoLabel).toBe(at > 0 ? `Seed ${seeds[at]}` : null)
      }
    }),
  )
})

test('an edit made during a save, or a save that fails, leaves the project marked', async () => {
  const session = new Session()
  await session.save(async () => {
    setSeed(session, 2)
    return UNTITLED
  })
  expect(session.modified).toBe(true)
  await expect(session.save(() => Promise.reject(new Error('full')))).rejects.toThrow('full')
  expect(session).toMatchObject({ modified: true, source: UNTITLED })
})

test('undo leaves the view where it is, unless the step was a change of view', () => {
  const session = new Session()
  session.edit('Move', (project) => ({ ...project, view: { relay: 1 } }))
  setSeed(session, 2)
  session.adjust((project) => ({ ...project, view: { relay: 1, zoom: 3 } }))
  session.undo()
  expect(session).toMatchObject({ project: { view: { relay: 1, zoom: 3 } }, restored: 0 })
  session.undo()
  expect(session.project.view).toEqual({})
  expect(session.restored).toBe(1)
})

test('opening a project ends the old one’s work and history', () => {
  const session = new Session()
  const { closed } = session
  setSeed(session, 2)
  session.load(emptyProject(), UNTITLED)
  expect(closed.aborted).toBe(true)
  expect(session).toMatchObject({ undoLabel: null, modified: false })
})
