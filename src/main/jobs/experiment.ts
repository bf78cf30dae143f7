import { runExperiment } from '../../core/experiment/experiment'
import { defineJob } from '../pool/job'

export const experimentJob = defineJob('experiment', runExperiment)
