export { featuresKernel } from './link-features'
