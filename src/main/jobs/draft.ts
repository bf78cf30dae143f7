import { inSharedMemory } from '../../core/common/plain-data'
import { draft } from '../../core/learn/draft/draft'
import type { DraftRadio } from '../../core/learn/draft/model'
import type { KnownGround } from '../../core/world/types'
import { type InputFile, readAntenna } from '../import/read-survey'
import { defineJob } from '../pool/job'

interface DraftInput {
  ground: KnownGround
  radio: DraftRadio
  /** Takes the place of the radio's antenna. */
  codebook?: InputFile
}

/** The model comes back in shared memory, because it goes to a thread again with every map. */
export const draftJob = defineJob('draft', async ({ ground, radio, codebook }: DraftInput, context) => {
  context.progress(0, 'Laying out the ground')
  return inSharedMemory(draft(ground, codebook ? { ...radio, antenna: await readAntenna(codebook) } : radio))
})
