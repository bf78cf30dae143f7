export { measureKernel } from './measure'
