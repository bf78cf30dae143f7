export { featuresKernel } from './features'
export { classifyKernel } from './classify'
