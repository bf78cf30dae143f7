import type { City } from '../../core/simulate/city'
import type { Scenario } from '../../core/simulate/scenario'
import { simulate } from '../../core/simulate/simulate'
import { defineJob } from '../pool/job'

export const simulateJob = defineJob('simulate', ({ scenario, city }: { scenario: Scenario; city?: City }, context) =>
  simulate(scenario, context, city),
)
