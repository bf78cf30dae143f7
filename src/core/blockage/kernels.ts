export { rateTrialKernel } from './rate-trial'
