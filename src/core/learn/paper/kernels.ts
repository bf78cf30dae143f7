export { rateTrialKernel } from './blockage/rate-trial'
export { classifyKernel } from './classify/classify'
