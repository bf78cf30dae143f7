export { locateKernel } from './locate'
