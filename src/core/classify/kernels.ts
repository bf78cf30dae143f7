export { featuresKernel } from './features'
