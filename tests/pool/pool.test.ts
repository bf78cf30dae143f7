import { setTimeout as sleep } from 'node:timers/promises'
import { afterAll, describe, expect, test, vi } from 'vitest'
import { sharedArray } from '../../src/core/common/arrays'
import { inlineContext } from '../../src/core/common/context'
import { InputError } from '../../src/core/common/errors'
import { CancelledError } from '../../src/main/pool/job'
import { createPool } from '../../src/main/pool/pool'
import { bundle } from '../bundle'
import { jobs } from './work'

const workerFile = await bundle('tests/pool/work.ts')
const start = (threads, resident = false) => createPool({ workerFile, threads, resident, heapMb: 64 })
const pool = start(2, true)
afterAll(() => pool.close())

const PATIENTLY = { timeout: 60_000 }
const stillWorks = async () => expect(await pool.run(jobs.meet, { count: 2 })).toHaveLength(2)

/** Starts a job that never yields, and waits until it is under way. */
async function startSpinning(job) {
  const beats = sharedArray(Int32Array, 1)
  const controller = new AbortController()
  const outcome = pool.run(job, { fault: 'spin', beats }, { signal: controller.signal }).catch((error) => error)
  await vi.waitUntil(() => Atomics.load(beats, 0) !== 0, PATIENTLY)
  return { beats, outcome, cancel: () => controller.abort() }
}

test.each([1, 3])('%i threads give what the calling thread gives, in order', async (threads) => {
  const other = start(threads)
  const met = await other.run(jobs.meet, { count: threads })
  expect(new Set(met.map(({ threadId }) => threadId)).size).toBe(threads)
  expect(await other.run(jobs.draw, 20_000)).toEqual(await jobs.draw.run(20_000, inlineContext))
  expect(await other.run(jobs.draw, 0)).toEqual([])
  await other.close()
})

test('kernels write straight into shared arrays', async () => {
  const marks = sharedArray(Int32Array, 2)
  await pool.run(jobs.meet, { count: 2, marks })
  expect([...marks]).toEqual([1, 2])
})

test('maps of one input run side by side', async () => {
  const [[first], [second]] = await pool.run(jobs.meetAcrossMaps, null)
  expect(first.threadId).not.toBe(second.threadId)
})

test('a model keeps its identity on every thread from job to job, and another model has its own', async () => {
  const usesOf = async (model) =>
    (await pool.run(jobs.meet, { count: 2, model }, { interactive: true })).map(({ uses }) => uses)
  const model = { cellM: 5 }
  expect(await usesOf(model)).toEqual([1, 1])
  expect(await usesOf({ cellM: 5 })).toEqual([1, 1])
  expect(await usesOf(model)).toEqual([2, 2])
})

test('every stage is reported before the result', async () => {
  const reports = []
  await pool.run(jobs.stages, ['Reading', 'Fitting'], { onProgress: (...report) => reports.push(report.join(' ')) })
  expect(reports).toEqual(['0.5 Reading', '1 Fitting'])
})

test('the first bad input in order is the one reported', async () => {
  for (let i = 0; i < 20; i++) await expect(pool.run(jobs.refuseOdd, null)).rejects.toThrow('Part 21 is bad.')
})

describe.each(['faultInDriver', 'faultInHelper'])('%s', (name) => {
  test.each([
    ['input', true, /^Row 7 has no power\.$/],
    ['bug', false, /^a bug$/],
    ['exit', false, /worker thread stopped/],
    ['heap', true, /out of memory/],
    ['buffer', true, /out of memory/],
  ])('a fault of kind %s fails its job only', async (fault, isInputError, message) => {
    const error = await pool.run(jobs[name], { fault }).catch((thrown) => thrown)
    expect(error.message).toMatch(message)
    expect(error instanceof InputError).toBe(isInputError)
    await stillWorks()
  })

  test('cancelling answers without waiting for the thread, and then stops a loop that never yields', async () => {
    const { beats, outcome, cancel } = await startSpinning(jobs[name])
    cancel()
    expect(await Promise.race([outcome, sleep(0, 'still waiting')])).toBeInstanceOf(CancelledError)
    await stillWorks()
    await vi.waitUntil(async () => Atomics.load(beats, 0) === (await sleep(300).then(() => beats[0])), PATIENTLY)
  })
})

test('an interactive job finishes while long jobs hold the other threads', async () => {
  const busy = [await startSpinning(jobs.faultInHelper), await startSpinning(jobs.faultInDriver)]
  expect(await pool.run(jobs.draw, 100, { interactive: true })).toHaveLength(100)
  for (const { cancel } of busy) cancel()
  await stillWorks()
})

test("on Linux, the app's long jobs give way to interactive ones, and a command's don't", async () => {
  const command = start(1)
  const usual = await command.run(jobs.niceness, null)
  await command.close()
  expect(await pool.run(jobs.niceness, null, { interactive: true })).toBe(usual)
  expect((await pool.run(jobs.niceness, null)) > usual).toBe(process.platform === 'linux')
})

test('a cancelled job that reports progress leaves its thread alive', async () => {
  const before = await pool.run(jobs.threadId, null, { interactive: true })
  const controller = new AbortController()
  const options = { interactive: true, signal: controller.signal, onProgress: () => controller.abort() }
  await expect(pool.run(jobs.reportForEver, null, options)).rejects.toThrow(CancelledError)
  await sleep(700)
  expect(await pool.run(jobs.threadId, null, { interactive: true })).toBe(before)
})

test('a map that a failed job left behind does not end its thread', async () => {
  const before = await pool.run(jobs.threadId, null, { interactive: true })
  await expect(pool.run(jobs.abandonMap, null, { interactive: true })).rejects.toThrow(InputError)
  await sleep(100)
  expect(await pool.run(jobs.threadId, null, { interactive: true })).toBe(before)
})

test('a job cancelled beforehand never starts', async () => {
  const marks = sharedArray(Int32Array, 1)
  await expect(pool.run(jobs.meet, { count: 1, marks }, { signal: AbortSignal.abort() })).rejects.toThrow('Cancelled')
  await stillWorks()
  expect(marks[0]).toBe(0)
})
