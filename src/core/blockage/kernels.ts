export { trialKernel } from './cross-validate'
