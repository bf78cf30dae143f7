// The library `beamscape/node`: what the core leaves to its host, namely files and threads.

export { openProject, saveProject } from './files/project-file'
export { type InputFile, readHeldOut, readSurvey } from './import/read-survey'
export { draftJob } from './jobs/draft'
export { fitJob } from './jobs/fit'
export { groundJob } from './jobs/ground'
export { importJob } from './jobs/import'
export { mapJob, placeJob, suggestJob } from './jobs/plan'
export { simulateJob } from './jobs/simulate'
export { CancelledError, type Job, type RunOptions } from './pool/job'
export type { Pool } from './pool/pool'
export { startPool } from './pool/start'
