export { predictKernel } from './predictor'
