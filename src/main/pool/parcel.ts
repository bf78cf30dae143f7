/**
 * Inputs on their way to another thread. Cloning gives a model a new identity on every trip, which would defeat the
 * caches keyed on it, such as its predictor. So a model travels with an id, and each thread keeps its first copy.
 */
export interface Parcel {
  inputs: readonly unknown[]
  modelIds: Map<object, number>
}

/** Enough to compare two models side by side while a third is in use. */
const MODELS_KEPT = 3

const ids = new WeakMap<object, number>()
const kept = new Map<number, object>()
let lastId = 0

const modelOf = (input: unknown): object | undefined => {
  const model = (input as { model?: unknown } | null | undefined)?.model
  return typeof model === 'object' && model !== null ? model : undefined
}

/** Packs a job's input. Only the main thread gives out ids, so they never clash; a model never changes once fitted. */
export function packJobInput(input: unknown): Parcel {
  const model = modelOf(input)
  if (model && !ids.has(model)) ids.set(model, ++lastId)
  return pack([input])
}

export function pack(inputs: readonly unknown[]): Parcel {
  const modelIds = new Map<object, number>()
  for (const model of inputs.map(modelOf)) {
    const id = model && ids.get(model)
    if (model && id) modelIds.set(model, id)
  }
  return { inputs, modelIds }
}

export function unpack({ inputs, modelIds }: Parcel): unknown[] {
  return inputs.map((input) => {
    const model = modelOf(input)
    const id = model && modelIds.get(model)
    return model && id ? { ...(input as object), model: firstCopy(id, model) } : input
  })
}

function firstCopy(id: number, copy: object): object {
  const model = kept.get(id) ?? copy
  ids.set(model, id)
  // A Map iterates in insertion order, so inserting again leaves the least recently used first.
  kept.delete(id)
  kept.set(id, model)
  if (kept.size > MODELS_KEPT) kept.delete([...kept.keys()][0])
  return model
}
