export { locateKernel } from './locate'
export { shortfallKernel } from './shortfalls'
