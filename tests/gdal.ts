import { spawnSync } from 'node:child_process'

export const hasGdal = spawnSync('gdalinfo', ['--version']).status === 0
